package org.sphaera.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.table.MultiTableBuilder;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableSequence;
import uk.ac.starlink.util.FileDataSource;
import uk.ac.starlink.votable.VOStarTable;

/** The rows of a FITS table or a VOTable. STIL maps the first, and spools the second to disk. */
final class StilRows implements Rows {
  private final StarTable table;
  private final List<Heading> headings;
  private final List<String> notes;
  private final RowSequence rows;
  private long position;

  private StilRows(StarTable table, List<Heading> headings, List<String> notes) throws IOException {
    this.table = table;
    this.headings = headings;
    this.notes = notes;
    rows = table.getRowSequence();
  }

  /** The first table with the layout's columns in {@code content}, the unpacked {@code file}. */
  static Rows open(Path file, Path content, MultiTableBuilder format, Layout layout, ReadOptions options) throws IOException {
    Stil.silence();
    TableSequence tables = format.makeStarTables(new FileDataSource(content.toFile()), StoragePolicy.PREFER_DISK);
    List<Heading> first = List.of();
    StarTable chosen = null;
    int number = 0;
    int count = 0;
    for (StarTable table = tables.nextTable(); table != null; table = tables.nextTable()) {
      count++;
      if (table.getColumnCount() > Table.MAX_COLUMNS) {
        throw new BadInputException(file + ": more than the limit of " + Table.MAX_COLUMNS + " columns.");
      }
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
          ? new BadInputException(file + " holds no " + format.getFormatName() + " table.")
          : layout.refusal(file, first, options);
    }
    String note = "The file has %d tables; number %d, the first with the needed columns, was read.".formatted(count, number);
    return new StilRows(chosen, headings(chosen), count == 1 ? List.of() : List.of(note));
  }

  private static List<Heading> headings(StarTable table) {
    return IntStream.range(0, table.getColumnCount()).mapToObj(table::getColumnInfo).map(StilRows::heading).toList();
  }

  private static Heading heading(ColumnInfo column) {
    DescribedValue epoch = column.getAuxDatum(VOStarTable.COOSYS_EPOCH_INFO);
    return Heading.described(
        Objects.requireNonNullElse(column.getName(), ""), column.getUnitString(), column.getDescription(), epoch == null ? null : epoch.getValue());
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public boolean next() throws IOException {
    position++;
    return rows.next();
  }

  @Override
  public @Nullable Object value(int column) throws IOException {
    Object value = rows.getCell(column);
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
    try (table) {
      rows.close();
    }
  }
}
