package org.sphaera.table.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.file.AtomicFile;
import org.sphaera.table.AvroRows;
import org.sphaera.table.Cell;
import org.sphaera.table.Stil;
import uk.ac.starlink.fits.FitsTableWriter;
import uk.ac.starlink.table.AbstractStarTable;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.votable.DataFormat;
import uk.ac.starlink.votable.VOStarTable;
import uk.ac.starlink.votable.VOTableVersion;
import uk.ac.starlink.votable.VOTableWriter;

/**
 * Writes FITS and VOTable through STIL. Their headers depend on all the rows (the count, the
 * longest string), so the rows wait in an Avro file beside the target, which STIL then reads as it
 * needs.
 */
final class StilEncoder implements Encoder {
  private final Path target;
  private final OutputStream out;
  private final List<Column> columns;
  private final boolean fits;
  private final AtomicFile spool;
  private final Encoder spooler;
  private final boolean[] unicode;
  private long count;

  StilEncoder(Path target, OutputStream out, List<Column> columns, boolean fits)
      throws IOException {
    this.target = target;
    this.out = out;
    this.columns = columns;
    this.fits = fits;
    unicode = new boolean[columns.size()];
    spool = new AtomicFile(target, AtomicFile.Durability.CACHED);
    // Avro is stricter about names than FITS and VOTable are.
    List<Column> numbered =
        IntStream.range(0, columns.size())
            .mapToObj(i -> new Column("c" + i, columns.get(i).type(), "", "", ""))
            .toList();
    try {
      spooler = new AvroEncoder(spool.stream(), numbered);
    } catch (IOException e) {
      spool.close();
      throw e;
    }
  }

  @Override
  public void write(@Nullable Object[] row) throws IOException {
    for (int i = 0; i < row.length; i++) {
      if (row[i] instanceof String text) {
        check(i, text);
      }
    }
    spooler.write(row);
    count++;
  }

  @Override
  public void finish() throws IOException {
    spooler.finish();
    Stil.silence();
    if (fits) {
      FitsTableWriter writer = new FitsTableWriter();
      writer.setPrimaryType(FitsTableWriter.PrimaryType.BASIC);
      writer.setWriteDate(false);
      writer.writeStarTable(new Spooled(), out);
    } else {
      VOTableWriter writer = new VOTableWriter(DataFormat.TABLEDATA, true, VOTableVersion.V14);
      writer.setEncoding(UTF_8);
      writer.setWriteDate(false);
      writer.writeStarTable(new Spooled(), out);
    }
    out.flush();
  }

  @Override
  public void close() {
    spool.close();
  }

  /** Refuses the characters that STIL would replace without a word. */
  private void check(int column, String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      unicode[column] |= c > '~';
      if (c < ' ' || (fits && c > '~')) {
        throw new BadInputException(
            "%s: %s \"%s\" has a character that this format cannot hold. Write .csv, .ecsv or .avro."
                .formatted(target, columns.get(column).name(), Cell.shown(text)));
      }
    }
  }

  /** The spooled rows, as STIL wants them. */
  private final class Spooled extends AbstractStarTable {
    @Override
    public int getColumnCount() {
      return columns.size();
    }

    @Override
    public long getRowCount() {
      return count;
    }

    @Override
    public ColumnInfo getColumnInfo(int index) {
      Column column = columns.get(index);
      ColumnInfo info =
          new ColumnInfo(column.name(), column.type().cellClass(), column.description());
      if (column.type().isArray()) {
        // A VOTable's array of fixed length could not be left empty.
        info.setShape(new int[] {-1});
      }
      info.setUnitString(column.unit().isEmpty() ? null : column.unit());
      info.setUCD(column.ucd().isEmpty() ? null : column.ucd());
      if (unicode[index]) {
        info.setAuxDatum(new DescribedValue(VOStarTable.DATATYPE_INFO, "unicodeChar"));
      }
      return info;
    }

    @Override
    public RowSequence getRowSequence() throws IOException {
      AvroRows rows = new AvroRows(spool.temporary());
      return new RowSequence() {
        @Override
        public boolean next() throws IOException {
          return rows.next();
        }

        @Override
        public @Nullable Object getCell(int column) {
          Object cell = rows.value(column);
          return cell instanceof List<?> list
              ? ArrayCells.toArray(list, columns.get(column).type())
              : cell;
        }

        @Override
        public Object[] getRow() {
          return IntStream.range(0, columns.size()).mapToObj(this::getCell).toArray();
        }

        @Override
        public void close() throws IOException {
          rows.close();
        }
      };
    }
  }
}
