package org.sphaera.input.catalogue;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.ReadReport;

/** Reads a catalogue with its errors and correlations, to solve jointly with or to compare. */
public final class PriorReader {
  private static final List<Field> FURTHER =
      List.copyOf(EnumSet.range(Field.PARALLAX_OVER_ERROR, Field.PMRA_PMDEC_CORR));

  public static final Layout LAYOUT =
      CatalogueReader.LAYOUT.extended(
          "a catalogue with errors",
          Stream.concat(
                  Stream.of(Field.SOURCE_ID, Field.PARALLAX, Field.PMRA, Field.PMDEC),
                  ErrorColumns.ERRORS.stream())
              .toList(),
          FURTHER);

  private static final Layout ANY =
      CatalogueReader.LAYOUT.extended("a catalogue", List.of(), FURTHER);

  private PriorReader() {}

  /** Hands each star with a five-parameter solution to {@code stars}, in the file's order. */
  public static ReadReport read(Path file, ReadOptions options, Consumer<PriorStar> stars) {
    return CatalogueReader.read(
        file,
        LAYOUT,
        options,
        false,
        (table, ids) -> {
          StarRows rows = new StarRows(table, ids, "no time", List.of());
          ErrorColumns errors = new ErrorColumns(table, rows);
          rows.keepGaps(false);
          rows.forEach(
              star -> {
                PriorStar entry = new PriorStar(star, errors.covariance(star));
                if (!IntStream.range(0, PARAMETERS).allMatch(j -> entry.variance(j) > 0)) {
                  table
                      .tally("row", "had no five-parameter solution and could not be used")
                      .add(table.place());
                  table.findings().skipped++;
                } else if (Double.isNaN(star.epoch())) {
                  throw table.badRow(
                      "the star has no epoch. Add a column ref_epoch with the Julian year of the positions, or give --epoch YEAR.");
                } else {
                  stars.accept(entry);
                }
              });
        });
  }

  /**
   * Hands over each star of any catalogue, with whatever errors it has.
   *
   * @param byId whether the ids are to be matched, so that a blank or repeated one is refused
   */
  public static ReadReport readAny(
      Path file, ReadOptions options, boolean byId, Consumer<PriorStar> stars) {
    return CatalogueReader.read(
        file,
        ANY,
        options,
        !byId,
        (table, ids) -> {
          StarRows rows = new StarRows(table, ids, "the other catalogue's epoch", List.of());
          ErrorColumns errors = new ErrorColumns(table, rows);
          rows.keepGaps(true);
          rows.forEach(
              star -> {
                PriorStar entry = new PriorStar(star, errors.covariance(star));
                stars.accept(
                    table.cell(Field.PARALLAX_HELD).flagOrFalse()
                        ? entry.withoutParallax()
                        : entry);
              });
        });
  }
}
