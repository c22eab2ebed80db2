package org.sphaera.table.fits;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Stil;
import org.sphaera.table.format.Wanted;
import uk.ac.starlink.fits.ColFitsTableBuilder;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowAccess;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableFormatException;
import uk.ac.starlink.table.TableSequence;
import uk.ac.starlink.util.DataSource;
import uk.ac.starlink.util.FileDataSource;

/** The rows of a FITS table, read by STIL. */
public final class FitsRows implements Rows {
  private final StarTable table;
  private final FitsHeaders headers;
  private final List<Heading> headings;
  private final List<String> notes;
  private final RowSequence rows;
  private @Nullable RowAccess share;
  private long end;
  private long position;

  /** Opens a VOTable. The caller supplies this, since a VOTable may in turn hold FITS. */
  public interface VoTables {
    Rows open(Reader text, Wanted wanted) throws IOException;
  }

  private FitsRows(StarTable table, FitsHeaders headers, List<String> notes) throws IOException {
    this.table = table;
    this.headers = headers;
    this.notes = notes;
    headings = headings(table, headers);
    rows = table.getRowSequence();
  }

  /** The first wanted table in {@code content}, a file of the default file system. */
  public static Rows open(Path content, Wanted wanted, VoTables voTables) throws IOException {
    Stil.silence();
    List<FitsHeaders> all = FitsHeaders.ofTables(wanted.file(), content);
    if (all.isEmpty()) {
      throw new NoTableException(wanted.file() + " holds no table.");
    }
    DataSource source = new FileDataSource(content.toFile());
    TableSequence tables = new FitsTableBuilder().makeStarTables(source, StoragePolicy.PREFER_DISK);
    List<Heading> first = List.of();
    FitsRows chosen = null;
    int count = 0;
    for (StarTable table = tables.nextTable(); table != null; table = tables.nextTable()) {
      FitsHeaders headers = all.get(count++);
      headers.addVoTable(headings(table, headers), voTables);
      List<Heading> headings = headings(table, headers);
      first = count == 1 ? headings : first;
      if (chosen == null && wanted.accepts(headings)) {
        StarTable rowWise = count == 1 && headers.mayBeColumnWise() ? turned(table, source) : table;
        chosen = new FitsRows(rowWise, headers, Rows.choiceNote(count, all.size()));
      } else {
        table.close();
      }
    }
    if (chosen == null) {
      throw wanted.refusal(first);
    }
    return chosen;
  }

  /** The table as colfits, if that is what it is. */
  private static StarTable turned(StarTable table, DataSource source) throws IOException {
    try {
      StarTable columnWise =
          new ColFitsTableBuilder().makeStarTable(source, false, StoragePolicy.PREFER_DISK);
      table.close();
      return columnWise;
    } catch (TableFormatException e) {
      return table;
    }
  }

  private static List<Heading> headings(StarTable table, FitsHeaders headers) {
    List<Heading> headings = new ArrayList<>();
    for (int i = 0; i < table.getColumnCount(); i++) {
      ColumnInfo column = table.getColumnInfo(i);
      Heading plain =
          Heading.described(column.getName(), column.getUnitString(), column.getDescription());
      headings.add(headers.describe(i, plain.with(Heading.Fact.UCD, column.getUCD())));
    }
    return headings;
  }

  @Override
  public Map<String, String> parameters() {
    return headers.keywords();
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public boolean next() throws IOException {
    position++;
    if (share == null) {
      return rows.next();
    }
    if (position <= end) {
      share.setRowIndex(position - 1);
    }
    return position <= end;
  }

  @Override
  public boolean limitTo(int part, int parts) throws IOException {
    long count = table.getRowCount();
    if (!table.isRandom() || count <= 0) {
      return false;
    }
    share = table.getRowAccess();
    position = count * part / parts;
    end = count * (part + 1) / parts;
    return true;
  }

  @Override
  public @Nullable Object value(int column) throws IOException {
    Object value = share == null ? rows.getCell(column) : share.getCell(column);
    if (value instanceof double[] parts && parts.length == 2 && headers.isTime(column)) {
      return parts[0] + parts[1];
    }
    return value instanceof String || value instanceof Character ? value.toString().strip() : value;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public void close() throws IOException {
    try (table;
        rows) {
      if (share != null) {
        share.close();
      }
    }
  }
}
