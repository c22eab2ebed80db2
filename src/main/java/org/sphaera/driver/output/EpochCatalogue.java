package org.sphaera.driver.output;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.session.Solution;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.epoch.EpochReader;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import org.sphaera.weights.EpochFit;
import org.sphaera.weights.EpochWeights;

/**
 * The catalogue of single fits. Two more columns give the offsets from the file's reference
 * position; where it has none, {@code ra} and {@code dec} are empty.
 */
public final class EpochCatalogue {
  private static final List<Column> COLUMNS =
      Stream.concat(
              CatalogueTable.SOLUTION.stream(),
              Stream.of("ra_offset", "dec_offset")
                  .map(name -> new Column(name, Column.Type.DOUBLE)))
          .toList();

  private final SingleFit settings;
  private final Path file;
  private final ReadOptions options;
  private final List<String> notes = new ArrayList<>();
  private final Examples fast = new Examples();
  private long sources;
  private long undetermined;
  private boolean hasArchiveColumns;

  /** Reads through the file once, so that a fault in it leaves no half of an answer. */
  public EpochCatalogue(SingleFit settings, Path file, ReadOptions options) {
    this.settings = settings;
    this.file = file;
    this.options = options;
    notes.addAll(EpochReader.read(file, options, this::survey).notes());
    if (sources > 1 && !Double.isNaN(settings.radialVelocityKmS())) {
      throw new BadInputException(
          "%s has %,d sources, and --radial-velocity is for one; add a column radial_velocity, in km/s"
              .formatted(file, sources));
    }
    boolean archive = settings.weights() == EpochWeights.ARCHIVE;
    if (hasArchiveColumns && !archive) {
      notes.add(
          "This file has the Gaia archive's excess noise or colour factor, which this fit leaves out; --weights archive gives the archive's own solution.");
    } else if (archive && !hasArchiveColumns) {
      notes.add(
          "This file has neither agis_source_excess_noise nor colour_factor_al, so the archive's weights are the formal ones.");
    }
  }

  /** The note on sources that {@link EpochFit#needsRadialVelocity}. */
  public static String lackOfVelocity(Examples fast, String mend) {
    return "%,d near and fast sources have no radial velocity, so their perspective acceleration is left out, and may bias them by more than their errors (%s). %s"
        .formatted(fast.count(), fast, mend);
  }

  /** Visits the solutions, and returns the notes. */
  public List<String> forEach(Consumer<Solution> visitor) {
    EpochReader.read(
        file,
        options,
        data -> {
          Solution solution = settings.solve(data, fast::add);
          undetermined += solution.solved() ? 0 : 1;
          visitor.accept(solution);
        });
    if (undetermined > 0) {
      notes.add(
          "%,d sources have too few measurements for five parameters; their rows are empty."
              .formatted(undetermined));
    }
    if (fast.count() > 0) {
      notes.add(
          lackOfVelocity(fast, "Add a column radial_velocity in km/s, or give --radial-velocity."));
    }
    return notes;
  }

  /** Writes CSV, and returns the notes. */
  public List<String> write(Writer out) {
    try (RowWriter<Object[]> rows = TableWriter.csv(out, COLUMNS)) {
      forEach(source -> rows.accept(cells(source)));
      rows.commit();
    }
    return notes;
  }

  private void survey(EpochAstrometry data) {
    sources++;
    hasArchiveColumns |=
        !Double.isNaN(data.excessNoiseMas())
            || data.ccds().stream().anyMatch(ccd -> !Double.isNaN(ccd.colourFactor()));
  }

  private Object[] cells(Solution solved) {
    Astrometry place = solved.source().reference();
    boolean placed = !Double.isNaN(place.ra() + place.dec());
    List<Object> cells =
        CatalogueTable.solution(placed ? solved : onEquator(solved), settings.epoch());
    if (!placed) {
      cells.set(CatalogueTable.RA_COLUMN, Double.NaN);
      cells.set(CatalogueTable.RA_COLUMN + 1, Double.NaN);
    }
    cells.add(solved.solved() ? solved.correction()[0] / UAS_PER_MAS : Double.NaN);
    cells.add(solved.solved() ? solved.correction()[1] / UAS_PER_MAS : Double.NaN);
    return cells.toArray();
  }

  /** There an offset leaves the directions east and north as they are. */
  private static Solution onEquator(Solution s) {
    Source source = Source.startingAt(s.source().id(), new Astrometry(0, 0, 0, 0, 0, 0));
    return new Solution(
        source,
        s.solved(),
        false,
        s.correction(),
        s.covariance(),
        s.excessNoiseUas(),
        s.significance(),
        s.quality(),
        s.parallaxHistory());
  }
}
