package org.sphaera.table.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.error.BadInputException;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.Words;
import org.sphaera.table.avro.AvroRows;
import org.sphaera.table.format.Stil;
import uk.ac.starlink.fits.CardFactory;
import uk.ac.starlink.fits.CardImage;
import uk.ac.starlink.fits.FitsTableWriter;
import uk.ac.starlink.table.AbstractStarTable;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowSequence;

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
  private final StilColumns described;
  private long count;

  StilEncoder(Path target, OutputStream out, List<Column> columns, boolean fits)
      throws IOException {
    this.target = target;
    this.out = out;
    this.columns = columns;
    this.fits = fits;
    described = new StilColumns(columns);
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
    described.see(row);
    spooler.write(row);
    count++;
  }

  @Override
  public void finish() throws IOException {
    spooler.finish();
    Stil.silence();
    if (fits) {
      FitsTableWriter writer =
          new FitsTableWriter() {
            @Override
            protected List<CardImage> getMetadataCards() {
              return Stream.concat(super.getMetadataCards().stream(), furtherCards().stream())
                  .toList();
            }
          };
      writer.setPrimaryType(FitsTableWriter.PrimaryType.BASIC);
      writer.setWriteDate(false);
      writer.writeStarTable(new Spooled(), out);
    } else {
      StilColumns.writeVoTable(new Spooled(), out);
    }
    out.flush();
  }

  @Override
  public void close() {
    spool.close();
  }

  private List<CardImage> furtherCards() {
    CardFactory factory = CardFactory.STRICT;
    List<CardImage> cards = new ArrayList<>();
    cards.add(factory.createStringCard("RADESYS", Column.FRAME, "celestial frame"));
    cards.add(factory.createStringCard("TIMESYS", Column.TIME_SCALE, "time scale"));
    if (columns.stream().anyMatch(Column::isInstant)) {
      cards.add(factory.createRealCard("JDREF", Tcb.julianDate(0), "origin of the times"));
    }
    // STIL declares the null of a single integer, but not of an array.
    IntStream.range(0, columns.size())
        .filter(i -> columns.get(i).type() == Column.Type.LONG_ARRAY)
        .forEach(
            i ->
                cards.add(
                    factory.createIntegerCard("TNULL" + (i + 1), Long.MIN_VALUE, "blank value")));
    return cards;
  }

  /** Refuses the characters that STIL would replace without a word. */
  private void check(int column, String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || (fits && c > '~')) {
        throw new BadInputException(
            "%s: %s \"%s\" has a character that this format cannot hold. Write .csv, .ecsv, .parquet or .avro."
                .formatted(target, columns.get(column).name(), Words.shown(text)));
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
      return described.info(index);
    }

    @Override
    public RowSequence getRowSequence() throws IOException {
      AvroRows rows = new AvroRows(spool.channel().position(0));
      return new RowSequence() {
        @Override
        public boolean next() throws IOException {
          return rows.next();
        }

        @Override
        public @Nullable Object getCell(int column) {
          Object cell = rows.value(column);
          // FITS has no empty array, and would read as zeros.
          if (cell == null && fits && columns.get(column).type() == Column.Type.LONG_ARRAY) {
            return new long[] {Long.MIN_VALUE};
          } else if (cell == null
              && fits
              && columns.get(column).type() == Column.Type.DOUBLE_ARRAY) {
            return new double[] {Double.NaN};
          }
          return cell instanceof List<?> list
              ? ArrayCells.toArray(list, columns.get(column).type())
              : cell;
        }

        @Override
        public Object[] getRow() {
          return IntStream.range(0, columns.size()).mapToObj(this::getCell).toArray();
        }

        @Override
        public void close() {
          // The spool keeps its channel, because STIL reads the rows more than once.
        }
      };
    }
  }
}
