package org.sphaera.table.catalogue;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.table.catalogue.ErrorColumns.CORRELATIONS;
import static org.sphaera.table.catalogue.ErrorColumns.ERRORS;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.CelestialFrame;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Star;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.column.Layout;
import org.sphaera.table.column.Table;
import org.sphaera.table.format.Field;
import org.sphaera.table.input.Findings;
import org.sphaera.table.input.ReadReport;

/** Reads a catalogue with its errors and correlations, to solve jointly with or to compare. */
public final class PriorReader {

  public static final Layout LAYOUT =
      CatalogueReader.LAYOUT.extended(
          "a catalogue with errors",
          Stream.concat(
                  Stream.of(Field.SOURCE_ID, Field.PARALLAX, Field.PMRA, Field.PMDEC),
                  ERRORS.stream())
              .toList(),
          CORRELATIONS);

  private static final Layout ANY =
      CatalogueReader.LAYOUT.extended(
          "a catalogue", List.of(), Stream.concat(ERRORS.stream(), CORRELATIONS.stream()).toList());

  /** These frames' axes lie within 32 mas of each other, which leaves a covariance as it is. */
  private static final Set<String> ALIGNED =
      Set.of(CelestialFrame.ICRS.name(), CelestialFrame.fk5(2000).name());

  private final Table table;
  private final StarRows rows;
  private final ErrorColumns errors;

  private PriorReader(Table table, StarIds ids, String fallbackEpoch) {
    this.table = table;
    rows = new StarRows(table, ids, fallbackEpoch, List.of());
    errors = new ErrorColumns(table);
  }

  /** Hands each star with a five-parameter solution to {@code stars}, in the file's order. */
  public static ReadReport read(Path file, ReadOptions options, Consumer<PriorStar> stars) {
    try (StarIds ids = new StarIds(file, false)) {
      Findings findings =
          Table.read(
              file, LAYOUT, options, table -> new PriorReader(table, ids, "no time").read(stars));
      ids.finish(findings);
      if (findings.rows > 0 && findings.skipped == findings.rows) {
        throw findings.refusal("no row has a position, a parallax and a proper motion.");
      }
      return findings.report();
    }
  }

  /**
   * Hands over each star of any catalogue, with whatever errors it has.
   *
   * @param byId whether the ids are to be matched, so that a blank or repeated one is refused
   */
  public static ReadReport readAny(
      Path file, ReadOptions options, boolean byId, Consumer<PriorStar> stars) {
    try (StarIds ids = new StarIds(file, !byId)) {
      Findings findings =
          Table.read(
              file,
              ANY,
              options,
              table -> new PriorReader(table, ids, "the other catalogue's epoch").readAny(stars));
      ids.finish(findings);
      if (findings.rows > 0 && findings.skipped == findings.rows) {
        throw findings.refusal(
            "no row has coordinates. Name their columns with --column ra=NAME --column dec=NAME.");
      }
      return findings.report();
    }
  }

  private void readAny(Consumer<PriorStar> stars) {
    rows.keepGaps();
    while (table.next()) {
      Star star = rows.star();
      if (star != null) {
        double[] covariance = errors.covariance(star, false);
        boolean twoParameters = errors.areZeros();
        if (covariance[0] > 0) {
          requireAligned();
        }
        for (int j = Astrometry.PARALLAX; j < PARAMETERS; j++) {
          covariance[(PARAMETERS + 1) * j] +=
              twoParameters || (j == Astrometry.PARALLAX ? rows.lacksParallax : rows.lacksMotion)
                  ? Double.NaN
                  : 0;
        }
        stars.accept(new PriorStar(star, covariance));
      }
    }
    rows.finish();
    errors.finish();
  }

  private void requireAligned() {
    if (!ALIGNED.contains(rows.frame().name())) {
      throw table.badRow(
          "the errors are in the frame %s. Give the catalogue in ICRS."
              .formatted(rows.frame().name()));
    }
  }

  private void read(Consumer<PriorStar> stars) {
    while (table.next()) {
      if (Stream.of(Field.PARALLAX, Field.PMRA, Field.PMDEC).anyMatch(f -> table.cell(f).isEmpty())
          || errors.areZeros()) {
        table
            .tally("row", "had no five-parameter solution and could not be used")
            .add(table.place());
        table.findings().skipped++;
        continue;
      }
      Star star = rows.star();
      if (star == null) {
        continue;
      }
      requireAligned();
      if (Double.isNaN(star.epoch())) {
        throw table.badRow(
            "the star has no epoch. Add a column ref_epoch with the Julian year of the positions, or give --epoch YEAR.");
      }
      stars.accept(new PriorStar(star, errors.covariance(star, true)));
    }
    rows.finish();
    errors.finish();
  }
}
