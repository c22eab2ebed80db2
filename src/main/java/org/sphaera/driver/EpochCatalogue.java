package org.sphaera.driver;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.output.CatalogueTable;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.table.EpochReader;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.weights.EpochFit;

/**
 * A catalogue of single-source solutions from a file of epoch astrometry. Two more columns give the
 * offsets from the file's reference position; where it has none, {@code ra} and {@code dec} are
 * empty.
 *
 * @param epoch the reference epoch, a Julian year
 */
public record EpochCatalogue(double epoch, boolean robust) {
  private static final List<Column> COLUMNS =
      Stream.concat(
              CatalogueTable.SOLUTION.stream(),
              Stream.of("ra_offset", "dec_offset")
                  .map(name -> new Column(name, Column.Type.DOUBLE)))
          .toList();

  /** Writes CSV, once the whole file has proved readable, and returns notes for the user. */
  public List<String> write(Path file, ReadOptions options, Writer out) {
    List<String> notes = new ArrayList<>(EpochReader.read(file, options, unused -> {}).notes());
    long[] undetermined = {0};
    try (RowWriter<Object[]> rows = TableWriter.csv(out, COLUMNS)) {
      EpochReader.read(
          file,
          options,
          data -> {
            Optional<EpochFit> fit = EpochFit.of(data, epoch, robust);
            undetermined[0] += fit.isEmpty() ? 1 : 0;
            rows.accept(cells(data, fit.orElseGet(() -> empty(data)), fit.isPresent()));
          });
      rows.commit();
    }
    if (undetermined[0] > 0) {
      notes.add(
          "%,d sources have too few measurements for five parameters; their rows are empty."
              .formatted(undetermined[0]));
    }
    return notes;
  }

  private Object[] cells(EpochAstrometry data, EpochFit fit, boolean solved) {
    boolean placed = !Double.isNaN(data.ra() + data.dec());
    Astrometry reference =
        new Astrometry(placed ? data.ra() : 0, placed ? data.dec() : 0, 0, 0, 0, 0);
    Source source = new Source(data.id(), reference, Double.NaN, null, null, false, false);
    List<Object> cells =
        CatalogueTable.solution(
            new SolvedSource(
                source,
                solved,
                false,
                fit.correction(),
                fit.covariance(),
                fit.excessNoiseUas(),
                fit.significance(),
                fit.quality(),
                new double[0]),
            epoch);
    if (!placed) {
      cells.set(CatalogueTable.RA_COLUMN, Double.NaN);
      cells.set(CatalogueTable.RA_COLUMN + 1, Double.NaN);
    }
    cells.add(solved ? fit.correction()[0] / UAS_PER_MAS : Double.NaN);
    cells.add(solved ? fit.correction()[1] / UAS_PER_MAS : Double.NaN);
    return cells.toArray();
  }

  private static EpochFit empty(EpochAstrometry data) {
    return new EpochFit(
        new double[PARAMETERS],
        new double[SourceBlock.MATRIX],
        0,
        0,
        new Quality(data.time().length, 0, 0, 0, 0, 0, 0, 0, 0));
  }
}
