package org.sphaera.export;

import static org.sphaera.astrometry.Astrometry.NAMES;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;
import static org.sphaera.table.write.Column.Type.BOOLEAN;
import static org.sphaera.table.write.Column.Type.INT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Triad;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.write.Column;

/** The columns of catalogues, with the Gaia archive's names, units and UCDs, and their cells. */
public final class CatalogueTable {
  /** No catalogue's epoch lies further from a run's. */
  private static final double LONGEST_CARRY_YEARS = 300;

  /** A later cycle may find a slow star slower than the catalogue that it came from had it. */
  private static final double LEAST_MOTION_MAS_YR = 10;

  /** The place of {@code ra}, which {@code dec} follows. */
  public static final int RA_COLUMN = 2;

  /** An angle, rad, that changes no error or correlation in its fourth digit. */
  private static final double NEGLIGIBLE_ROTATION = 1e-4;

  private static final List<String> UCDS =
      List.of(
          "pos.eq.ra", "pos.eq.dec", "pos.parallax.trig", "pos.pm;pos.eq.ra", "pos.pm;pos.eq.dec");

  private static final List<String> TITLES =
      List.of(
          "Right ascension",
          "Declination",
          "Parallax",
          "Proper motion in right ascension, times cos(dec)",
          "Proper motion in declination");

  private static final Column DISTURBED =
      new Column("disturbed", BOOLEAN, "", "meta.code", "True for a simulated binary");

  /** What the solver takes as given, so that a catalogue can start another run. */
  private static final List<Column> GIVEN =
      List.of(
          Column.number("phot_g_mean_mag", "mag", "phot.mag;em.opt", "Magnitude, as given"),
          Column.number(
              "radial_velocity", "km/s", "spect.dopplerVeloc", "Radial velocity, as given"),
          new Column(
              "frame_reference",
              BOOLEAN,
              "",
              "meta.code",
              "Whether the source has a say in the frame"),
          Column.number(NamedValues.NU_EFF, "um**-1", "em.wavenumber", "Colour, as given"));

  static final List<Column> TRUTH = concat(concat(astrometryColumns(), List.of(DISTURBED)), GIVEN);
  static final List<Column> START = concat(astrometryColumns(), GIVEN);

  /** The columns of a solution, which {@code fit} shares. */
  public static final List<Column> SOLUTION = concat(astrometryColumns(), solutionColumns());

  static final List<Column> CATALOGUE = concat(SOLUTION, GIVEN);

  private static final List<Column> PRIOR =
      List.of(
          Column.number(
              "prior_chi2",
              "",
              "stat.fit.chi2",
              "Of the disagreement with the prior catalogue, with 5 degrees of freedom"),
          new Column(
              "prior_conflict_flag",
              BOOLEAN,
              "",
              "meta.code",
              "Whether that chi-square is above 30"));

  private static final Column HELD =
      new Column(
          "parallax_held", BOOLEAN, "", "meta.code", "Whether the parallax was held at zero");

  private CatalogueTable() {}

  /** The columns of a run's catalogue. */
  static List<Column> columns(Scenario scenario) {
    return concat(
        scenario.hasPriorCatalogue() ? concat(CATALOGUE, PRIOR) : CATALOGUE,
        scenario.get(FrameKeys.ZERO_PARALLAX) ? List.of(HELD) : List.of());
  }

  /** The cells for {@link #columns}. */
  static Object[] row(SolvedSource source, Scenario scenario) {
    List<Object> cells =
        new ArrayList<>(Arrays.asList(catalogue(source, Mission.referenceEpoch(scenario))));
    if (scenario.hasPriorCatalogue()) {
      double chi2 = Objects.requireNonNull(source.quality()).priorChi2();
      cells.addAll(List.of(chi2, chi2 > SourcePrior.CONFLICT));
    }
    if (scenario.get(FrameKeys.ZERO_PARALLAX)) {
      cells.add(source.parallaxHeld());
    }
    return cells.toArray();
  }

  /** The cells for {@link #SOLUTION}. A source that is not solved keeps only its position. */
  public static List<Object> solution(SolvedSource source, double epoch) {
    double known = source.solved() ? 1 : Double.NaN;
    Astrometry a = source.astrometry();
    List<Object> cells =
        astrometry(
            source.source().id(),
            epoch,
            new Astrometry(
                a.ra(), a.dec(), known * a.parallax(), known * a.pmra(), known * a.pmdec(), 0));
    double[] covariance = covarianceThere(source);
    double[] errors = new double[PARAMETERS];
    for (int j = 0; j < PARAMETERS; j++) {
      errors[j] = Math.sqrt(covariance[(PARAMETERS + 1) * j]);
      cells.add(known * errors[j] / UAS_PER_MAS);
    }
    for (int j = 0; j < PARAMETERS; j++) {
      for (int k = j + 1; k < PARAMETERS; k++) {
        cells.add(covariance[PARAMETERS * j + k] / (errors[j] * errors[k]));
      }
    }
    Quality quality = Objects.requireNonNull(source.quality());
    cells.addAll(
        Arrays.asList(
            quality.alongScan(),
            quality.badAlongScan(),
            known * quality.chi2AlongScan(),
            known * source.excessNoiseUas() / UAS_PER_MAS,
            known * source.significance(),
            known * quality.goodnessOfFit(),
            source.primary(),
            quality.visibilityPeriods()));
    return cells;
  }

  static Object[] catalogue(SolvedSource source, double epoch) {
    return withGiven(solution(source, epoch), source.source());
  }

  static Object[] start(Source source, Astrometry start, double epoch) {
    return withGiven(astrometry(source.id(), epoch, start), source);
  }

  static Object[] truth(Source source, Astrometry truth, double epoch) {
    List<Object> cells = astrometry(source.id(), epoch, truth);
    cells.add(source.disturbed());
    return withGiven(cells, source);
  }

  private static Object[] withGiven(List<Object> cells, Source source) {
    cells.add(source.magnitude());
    cells.add(radialVelocity(source));
    cells.add(source.frameTarget() != null);
    cells.add(source.nuEff());
    return cells.toArray();
  }

  /**
   * As it was given. State of format version 1 has only the radial motion, formed with the first
   * parallax known. But a star without a velocity has some too: mu^2 for each year that it was
   * carried to the run's epoch.
   */
  static double radialVelocity(Source source) {
    Astrometry first = Objects.requireNonNullElse(source.truth(), source.reference());
    double motion = Math.max(LEAST_MOTION_MAS_YR, StrictMath.hypot(first.pmra(), first.pmdec()));
    double fromEpochAlone = motion * motion * MAS * LONGEST_CARRY_YEARS;
    return Double.isNaN(source.radialVelocityKmS())
            && Math.abs(first.radialMotion()) > fromEpochAlone
        ? first.radialMotion() / Astrometry.radialMotion(1, first.parallax())
        : source.radialVelocityKmS();
  }

  /**
   * The covariance along p and q at the solved position, where the proper motion is given too. Near
   * a pole those differ from the starting position's by a large angle.
   */
  private static double[] covarianceThere(SolvedSource source) {
    Triad from = source.source().reference().triad();
    Triad to = source.astrometry().triad();
    double cos = to.p().dot(from.p());
    double sin = to.p().dot(from.q());
    if (cos > 0 && Math.abs(sin) < NEGLIGIBLE_ROTATION) {
      return source.covariance();
    }
    DMatrixRMaj rotation = CommonOps_DDRM.identity(PARAMETERS);
    for (int pair : new int[] {0, 3}) {
      CommonOps_DDRM.insert(new DMatrixRMaj(2, 2, true, cos, sin, -sin, cos), rotation, pair, pair);
    }
    DMatrixRMaj covariance = DMatrixRMaj.wrap(PARAMETERS, PARAMETERS, source.covariance());
    return CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(rotation, covariance, null), rotation, null)
        .data;
  }

  private static List<Object> astrometry(String id, double epoch, Astrometry a) {
    return new ArrayList<>(List.of(id, epoch, a.ra(), a.dec(), a.parallax(), a.pmra(), a.pmdec()));
  }

  private static List<Column> astrometryColumns() {
    List<Column> columns = new ArrayList<>();
    columns.add(
        new Column("source_id", Column.Type.ID, "", "meta.id;meta.main", "Source identifier"));
    columns.add(Column.number("ref_epoch", "yr", "meta.ref;time.epoch", "Reference epoch, TCB"));
    for (int j = 0; j < PARAMETERS; j++) {
      columns.add(
          Column.number(
              NAMES.get(j),
              j < 2 ? "deg" : smallUnit(j),
              UCDS.get(j) + (j < 2 ? ";meta.main" : ""),
              TITLES.get(j)));
    }
    return columns;
  }

  private static List<Column> solutionColumns() {
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < PARAMETERS; j++) {
      columns.add(
          Column.number(
              NAMES.get(j) + "_error",
              smallUnit(j),
              "stat.error;" + UCDS.get(j),
              "Formal error of " + NAMES.get(j)));
    }
    for (int j = 0; j < PARAMETERS; j++) {
      for (int k = j + 1; k < PARAMETERS; k++) {
        columns.add(
            Column.number(
                NAMES.get(j) + "_" + NAMES.get(k) + "_corr",
                "",
                "stat.correlation",
                "Correlation of " + NAMES.get(j) + " and " + NAMES.get(k)));
      }
    }
    return concat(
        columns,
        List.of(
            new Column("astrometric_n_obs_al", INT, "", "meta.number", "AL measurements"),
            new Column(
                "astrometric_n_bad_obs_al",
                INT,
                "",
                "meta.number",
                "AL measurements that are outliers"),
            Column.number(
                "astrometric_chi2_al",
                "",
                "stat.fit.chi2",
                "Of the good AL measurements, with the attitude's excess noise"),
            Column.number(
                "astrometric_excess_noise", "mas", "stat.value", "Excess noise of the source"),
            Column.number("astrometric_excess_noise_sig", "", "stat.value", "Its significance"),
            Column.number("astrometric_gof_al", "", "stat.fit.goodness", "Goodness of fit, F2"),
            new Column(
                "astrometric_primary_flag",
                BOOLEAN,
                "",
                "meta.code",
                "Whether the source had a say in the attitude"),
            new Column(
                "visibility_periods_used",
                INT,
                "",
                "meta.number",
                "Groups of good measurements at least 4 days apart")));
  }

  private static String smallUnit(int parameter) {
    return parameter < 3 ? "mas" : "mas/yr";
  }

  private static List<Column> concat(List<Column> first, List<Column> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** The five formal errors as the catalogue has them, in mas and mas/yr. */
  public static List<Double> errorsMas(SolvedSource source) {
    double[] covariance = covarianceThere(source);
    return IntStream.range(0, PARAMETERS)
        .mapToObj(j -> Math.sqrt(covariance[(PARAMETERS + 1) * j]) / UAS_PER_MAS)
        .toList();
  }
}
