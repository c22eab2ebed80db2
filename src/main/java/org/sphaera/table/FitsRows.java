package org.sphaera.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.table.RowAccess;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableSequence;
import uk.ac.starlink.util.FileDataSource;

/** The rows of a FITS table, read by STIL. */
public final class FitsRows implements Rows {
  private final StarTable table;
  private final List<Heading> headings;
  private final List<String> notes;
  private final RowSequence rows;
  private @Nullable RowAccess share;
  private long end;
  private long position;

  private FitsRows(StarTable table, List<String> notes) throws IOException {
    this.table = table;
    this.notes = notes;
    headings = headings(table);
    rows = table.getRowSequence();
  }

  /** The first table with the layout's columns in {@code content}, the unpacked {@code file}. */
  public static Rows open(Path file, Path content, Layout layout, ReadOptions options)
      throws IOException {
    Stil.silence();
    TableSequence tables =
        new FitsTableBuilder()
            .makeStarTables(new FileDataSource(content.toFile()), StoragePolicy.PREFER_DISK);
    List<Heading> first = List.of();
    StarTable chosen = null;
    int number = 0;
    int count = 0;
    for (StarTable table = tables.nextTable(); table != null; table = tables.nextTable()) {
      count++;
      first = count == 1 ? headings(table) : first;
      if (chosen == null && layout.accepts(headings(table), options)) {
        chosen = table;
        number = count;
      } else {
        table.close();
      }
    }
    if (chosen == null) {
      throw count == 0
          ? new BadInputException(file + " holds no table.")
          : layout.refusal(file, first, options);
    }
    return new FitsRows(chosen, Rows.choiceNote(number, count));
  }

  private static List<Heading> headings(StarTable table) {
    return IntStream.range(0, table.getColumnCount())
        .mapToObj(table::getColumnInfo)
        .map(
            column ->
                Heading.described(
                    column.getName(), column.getUnitString(), column.getDescription(), null))
        .toList();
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
