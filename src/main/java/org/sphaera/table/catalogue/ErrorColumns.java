package org.sphaera.table.catalogue;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Units;
import org.sphaera.error.Examples;
import org.sphaera.table.column.Cell;
import org.sphaera.table.column.Digits;
import org.sphaera.table.column.Table;
import org.sphaera.table.format.Field;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Unit;
import org.sphaera.table.format.Words;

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

  /** So many stars show how a file was rounded. */
  private static final int SAMPLE = 1000;

  private final Table table;
  private final double[] toUas = new double[PARAMETERS];

  /** The columns of covariances that stand in for missing correlations. */
  private final Map<Field, Integer> covariances = new EnumMap<>(Field.class);

  private final Map<Field, Supplier<Cell>> covarianceCells = new EnumMap<>(Field.class);

  /** Of the first stars: the right ascension in deg, and its error in uas. */
  private final List<double[]> sample = new ArrayList<>();

  ErrorColumns(Table table) {
    this.table = table;
    for (int i = 0; i < PARAMETERS; i++) {
      toUas[i] =
          table.factor(ERRORS.get(i), i <= Astrometry.PARALLAX ? Unit.MAS : Unit.MAS_PER_YEAR)
              * Units.UAS_PER_MAS;
    }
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

  /**
   * Whether the current row has errors of zero for its parallax and motion, as a two-parameter
   * solution may.
   */
  boolean areZeros() {
    return ERRORS.stream()
        .skip(Astrometry.PARALLAX)
        .allMatch(field -> table.cell(field).numberOrNaN() == 0);
  }

  /** Of the current row's star. Unless all errors are {@code needed}, an empty one counts as 0. */
  double[] covariance(Star star, boolean needed) {
    double[] errors = new double[PARAMETERS];
    for (int i = 0; i < PARAMETERS; i++) {
      Cell cell = table.cell(ERRORS.get(i));
      double given = needed ? cell.number() : cell.numberOrNaN();
      errors[i] = Double.isNaN(given) ? 0 : given * toUas[i];
      if ((needed || errors[i] != 0) && !(errors[i] > 1e-100)) {
        throw cell.refusal("is not a positive error");
      }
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
    if (sample.size() < SAMPLE && errors[0] > 0) {
      sample.add(new double[] {star.astrometry().ra(), errors[0]});
    }
    double[] covariance = correlations(errors).getData();
    Arrays.setAll(
        covariance, k -> covariance[k] * (errors[k / PARAMETERS] * errors[k % PARAMETERS]));
    return covariance;
  }

  /** Adds the note that needs many rows. */
  void finish() {
    double[] errors = sample.stream().mapToDouble(star -> star[1]).sorted().toArray();
    if (errors.length > 0
        && Digits.coarserThan(
            sample.stream().mapToDouble(star -> star[0]).toArray(),
            errors[errors.length / 10] * Units.UAS / Units.DEG)) {
      table.note(
          "The positions have too few digits: they go in steps that are coarser than their errors, so the results are worse than their formal errors say. Export the table again with 12 decimals.");
    }
  }

  private DMatrixRMaj correlations(double[] errors) {
    DMatrixRMaj matrix = CommonOps_DDRM.identity(PARAMETERS);
    for (int i = 0, next = 0; i < PARAMETERS; i++) {
      for (int j = i + 1; j < PARAMETERS; j++) {
        Field field = CORRELATIONS.get(next++);
        // A covariance is in the units of the two errors.
        double correlation =
            errors[i] > 0 && errors[j] > 0
                ? correlation(field, errors[i] / toUas[i] * errors[j] / toUas[j])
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
    double given = cell.numberOrNaN();
    if (Double.isNaN(given)) {
      if (table.has(field) || covariance != null) {
        table.tally("correlation", "had been left empty; 0 was used").add(table.place());
      }
      return 0;
    } else if (covariance != null) {
      return given / errorsProduct;
    }
    double correlation = given / (table.heading(field).unit().equals("%") ? 100 : 1);
    if (Math.abs(correlation) > 1) {
      throw cell.refusal("is not a correlation, from -1 to 1");
    }
    return correlation;
  }

  private void noteGaps(List<String> keys) {
    List<String> absent =
        CORRELATIONS.stream()
            .filter(f -> !table.has(f) && !covariances.containsKey(f))
            .map(Field::label)
            .toList();
    if (absent.isEmpty() || ERRORS.stream().noneMatch(table::has)) {
      return;
    }
    table.note(
        absent.size() == CORRELATIONS.size()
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
