package org.sphaera.input.catalogue;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.CelestialFrame;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Star;
import org.sphaera.error.Examples;
import org.sphaera.file.Words;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Unit;

/**
 * Reads a catalogue's errors, with their correlations or covariances, and holds them against its
 * positions.
 */
final class ErrorColumns {
  static final List<Field> ERRORS = List.copyOf(EnumSet.range(Field.RA_ERROR, Field.PMDEC_ERROR));

  /** The upper triangle, by rows. */
  static final List<Field> CORRELATIONS =
      List.copyOf(EnumSet.range(Field.RA_DEC_CORR, Field.PMRA_PMDEC_CORR));

  /**
   * A position is never this much better known than the parallax and a year's motion, but one in
   * arcsec seems so.
   */
  private static final double INCREDIBLE = 0.003;

  /** These frames' axes lie within 32 mas of each other, which leaves a covariance as it is. */
  private static final Set<String> ALIGNED =
      Set.of(CelestialFrame.ICRS.name(), CelestialFrame.fk5(2000).name());

  private static final List<Field> VALUES =
      List.of(Field.RA, Field.DEC, Field.PARALLAX, Field.PMRA, Field.PMDEC);

  private final Table table;
  private final StarRows rows;

  /** The columns of covariances that stand in for missing correlations. */
  private final Map<Field, Integer> covariances = new EnumMap<>(Field.class);

  private final Map<Field, Supplier<Cell>> covarianceCells = new EnumMap<>(Field.class);

  ErrorColumns(Table table, StarRows rows) {
    this.table = table;
    this.rows = rows;
    requireOneEpoch();
    List<String> keys = table.headings().stream().map(Heading::key).toList();
    for (int i = 0, next = 0; i < PARAMETERS; i++) {
      for (int j = i + 1; j < PARAMETERS; j++) {
        Field field = CORRELATIONS.get(next++);
        String a = Astrometry.NAMES.get(i);
        String b = Astrometry.NAMES.get(j);
        Stream.of(a + b + "cov", b + a + "cov", "cov" + a + b, "cov" + b + a)
            .map(keys::indexOf)
            .filter(
                index ->
                    index >= 0
                        && !table.has(field)
                        && Unit.isBlank(table.headings().get(index).unit()))
            .findFirst()
            .ifPresent(
                index -> {
                  covariances.put(field, index);
                  covarianceCells.put(field, table.column(index));
                });
      }
    }
    noteGaps(keys);
  }

  /** Of the current row's star; see {@link PriorStar#covariance}. */
  double[] covariance(Star star) {
    Astrometry a = star.astrometry();
    double[] values = {
      a.ra(), a.dec(), rows.lacksParallax ? Double.NaN : a.parallax(), a.pmra(), a.pmdec()
    };
    double[] errors = new double[PARAMETERS];
    for (int i = 0; i < PARAMETERS; i++) {
      double error = error(i, i > PARALLAX && rows.lacksMotion ? Double.NaN : values[i]);
      errors[i] = table.eastward(ERRORS.get(i), error, a.dec()) * UAS_PER_MAS;
    }
    if (errors[0] > 0 && !ALIGNED.contains(rows.frame().name())) {
      throw table.badRow(
          "the errors are in the frame %s. Give the catalogue in ICRS."
              .formatted(rows.frame().name()));
    }
    if (errors[0] > 0
        && errors[0] < INCREDIBLE * Math.min(errors[2], errors[3])
        && Unit.isBlank(table.heading(Field.RA_ERROR).unit())) {
      throw table
          .cell(Field.RA_ERROR)
          .refusal(
              "is no credible error in mas, beside those of the parallax and the proper motion. Give the unit with --column ra_error=%s:deg --column dec_error=%s:deg, or whichever it is"
                  .formatted(
                      table.heading(Field.RA_ERROR).name(), table.heading(Field.DEC_ERROR).name()));
    }
    double[] covariance = correlations(errors).getData();
    for (int k = 0; k < covariance.length; k++) {
      covariance[k] *= covariance[k] == 0 ? 0 : errors[k / PARAMETERS] * errors[k % PARAMETERS];
    }
    return covariance;
  }

  /**
   * 0 if the table has no errors for a parameter, and NaN if this row lacks the value or its error.
   */
  private double error(int parameter, double value) {
    double error = table.error(VALUES.get(parameter), value);
    if (Double.isNaN(value)) {
      return value;
    } else if (!table.has(ERRORS.get(parameter))) {
      return parameter == PARALLAX && table.has(Field.PARALLAX_OVER_ERROR)
          ? Math.abs(value / table.value(Field.PARALLAX_OVER_ERROR))
          : 0;
    } else if (Double.isNaN(error)) {
      table
          .tally(
              "value",
              "of " + VALUES.get(parameter).label() + " had no error, and counted as not measured")
          .add(table.place());
    }
    return error;
  }

  private DMatrixRMaj correlations(double[] errors) {
    DMatrixRMaj matrix = CommonOps_DDRM.identity(PARAMETERS);
    for (int i = 0, next = 0; i < PARAMETERS; i++) {
      for (int j = i + 1; j < PARAMETERS; j++) {
        Field field = CORRELATIONS.get(next++);
        // A covariance is in the units of the two errors.
        double correlation =
            errors[i] > 0 && errors[j] > 0
                ? correlation(
                    field,
                    errors[i]
                        / table.factor(ERRORS.get(i))
                        * errors[j]
                        / table.factor(ERRORS.get(j))
                        / (UAS_PER_MAS * UAS_PER_MAS))
                : 0;
        matrix.set(i, j, correlation);
        matrix.set(j, i, correlation);
      }
    }
    if (!MatrixFeatures_DDRM.isPositiveDefinite(matrix)) {
      throw table.badRow(
          "the correlations contradict each other: their matrix is not positive definite. Give them with more digits, or remove the row.");
    }
    return matrix;
  }

  private double correlation(Field field, double errorsProduct) {
    Supplier<Cell> covariance = covarianceCells.get(field);
    Cell cell = covariance == null ? table.cell(field) : covariance.get();
    double given = cell.quantity();
    if (Double.isNaN(given)) {
      if (table.has(field) || covariance != null) {
        table.tally("correlation", "had been left empty; 0 was used").add(table.place());
      }
      return 0;
    }
    return covariance == null ? given : given / errorsProduct;
  }

  private void noteGaps(List<String> keys) {
    List<String> absent =
        CORRELATIONS.stream()
            .filter(f -> !table.has(f) && !covariances.containsKey(f))
            .filter(
                f ->
                    Stream.of(f.label().split("_", -1))
                        .limit(2)
                        .allMatch(name -> table.has(ERRORS.get(Astrometry.NAMES.indexOf(name)))))
            .map(Field::label)
            .toList();
    if (absent.isEmpty()) {
      return;
    }
    table.note(
        CORRELATIONS.stream().noneMatch(table::has) && covariances.isEmpty()
            ? "The table has no correlations, such as ra_dec_corr; they count as zero."
            : "The table has no " + String.join(", ", absent) + "; they count as zero.");
    Set<String> read =
        CORRELATIONS.stream().map(field -> table.heading(field).name()).collect(Collectors.toSet());
    List<String> unused =
        IntStream.range(0, keys.size())
            .filter(
                i ->
                    keys.get(i).matches("(cov|corr).*|.*(cov|covariance|corr|correlation)")
                        && !covariances.containsValue(i))
            .mapToObj(i -> table.headings().get(i).name())
            .filter(name -> !read.contains(name))
            .map(Words::shown)
            .toList();
    if (!unused.isEmpty()) {
      table.note(
          "These columns were not used: %s. Name a correlation with --column %s=NAME."
              .formatted(Examples.of(unused.size(), unused), absent.get(0)));
    }
  }

  /**
   * VizieR carries positions to J2000 in columns of their own, and leaves the errors where they
   * were.
   */
  private void requireOneEpoch() {
    Heading position = table.heading(Field.RA);
    Heading error = table.heading(Field.RA_ERROR);
    double years = EpochChoice.stated(position) - EpochChoice.stated(error);
    if (Math.abs(years) > 0 || (position.key().contains("2000") && error.key().endsWith("icrs"))) {
      throw table.refusal(
          "the positions in %s and the errors in %s hold at different epochs. Export the table again with the positions that belong to the errors, such as RA_ICRS and DE_ICRS."
              .formatted(position.name(), error.name()));
    }
  }
}
