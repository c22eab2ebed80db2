package org.sphaera.scenario;

import static org.sphaera.scenario.Key.choice;
import static org.sphaera.scenario.Key.flag;
import static org.sphaera.scenario.Key.integer;
import static org.sphaera.scenario.Key.integers;
import static org.sphaera.scenario.Key.number;
import static org.sphaera.scenario.Key.numbers;
import static org.sphaera.scenario.Key.seed;
import static org.sphaera.scenario.Key.text;

import java.util.List;
import org.sphaera.api.Api;

/**
 * Every scenario key. The defaults are case A1 of Bombrun et al. (2012), solved by the hybrid
 * scheme. Sizes and rates are those of the full mission; {@link #SCALE} shrinks them.
 */
@Api
public final class Keys {

  /** How simulated stars lie on the sky. */
  public enum Distribution {
    UNIFORM,
    GALACTIC
  }

  /** Where the satellite points. */
  public enum Law {
    NOMINAL,
    GAIA
  }

  /** The iteration scheme. */
  public enum Scheme {
    SI,
    CG,
    HYBRID
  }

  /** The preconditioner, and whether cheap passes stand in for exact ones. */
  public enum KernelType {
    FAST,
    GAUSS_SEIDEL,
    SYMMETRIC_GAUSS_SEIDEL,
    JACOBI
  }

  /** The quantity that must fall below the tolerance. */
  public enum Stop {
    TRUNCATION,
    UPDATE,
    QUANTILE,
    U1,
    U2,
    CORRELATION
  }

  /** When conjugate gradients begin afresh. */
  public enum Restart {
    PERIODIC,
    PAPER
  }

  /** Whether observations are weighted by their formal errors alone. */
  public enum Weighting {
    AUTO,
    ROBUST,
    FORMAL
  }

  public static final Key<String> NAME = text("name", "scenario", "The title of the run.");
  public static final Key<Double> SCALE =
      number(
          "scale",
          0.1,
          2e-4,
          1,
          "S: a million times S sources, fields wider and spin slower by sqrt(S), knots 1/S as far apart. With a catalogue it follows from the number of stars unless given.");
  public static final Key<Long> SEED = seed("seed", 1, "Fixes the sky and every random draw.");

  public static final Key<String> CATALOGUE =
      text(
          "sky.catalogue",
          "",
          "A table of stars to observe instead of a random sky, relative to the scenario file.");
  public static final Key<Integer> SOURCES =
      integer(
          "sky.sources",
          0,
          0,
          1_000_000_000,
          "The number of random stars; 0 for a million times S.");
  public static final Key<Distribution> DISTRIBUTION =
      choice(
          "sky.distribution",
          Distribution.UNIFORM,
          "`galactic` puts half of the stars in a disc about the Galactic plane.");
  public static final Key<Double> MAGNITUDE_MIN =
      number("sky.magnitude_min", 13, -2, 30, "The brightest random star, in G.");
  public static final Key<Double> MAGNITUDE_MAX =
      number(
          "sky.magnitude_max",
          13,
          -2,
          30,
          "The faintest random star, and the magnitude of catalogue stars that have none.");
  public static final Key<Double> QUASAR_FRACTION =
      number(
          "sky.quasar_fraction",
          0,
          0,
          1,
          "The share of a random sky's sources that are quasars (G 15 to 18). If there are any, they alone fix the frame.");
  public static final Key<Double> FILL =
      number(
          "sky.fill",
          0,
          0,
          100,
          "Adds random stars wherever a catalogue has fewer than this share of a million times S over the sky.");

  public static final Key<Double> START_YEAR =
      number("mission.start_year", 2015, 1990, 2060, "The first observation, as a Julian year.");
  public static final Key<Double> DURATION_YEARS =
      number("mission.duration_years", 5, 0.5, 30, "The length of the mission.");
  public static final Key<Double> REFERENCE_EPOCH =
      number(
          "mission.reference_epoch",
          0,
          0,
          2100,
          "The Julian year of the catalogue's positions; 0 for the middle of the mission.");
  public static final Key<Law> LAW =
      choice(
          "mission.scanning_law",
          Law.NOMINAL,
          "`gaia` follows the real mission's phases, with its own solar aspect and precession.");
  public static final Key<Double> BASIC_ANGLE_DEG =
      number(
          "mission.basic_angle_deg", 106.5, 10, 175, "The angle between the two fields of view.");
  public static final Key<Double> SOLAR_ASPECT_DEG =
      number(
          "mission.solar_aspect_deg", 45, 15, 75, "The angle between the spin axis and the Sun.");
  public static final Key<Double> SPIN_ARCSEC_S =
      number("mission.spin_arcsec_s", 60, 10, 600, "The spin rate at S = 1.");
  public static final Key<Double> PRECESSION_LOOPS =
      number(
          "mission.precession_loops_per_year", 5.8, 2, 20, "Loops of the spin axis about the Sun.");
  public static final Key<Double> KNOT_INTERVAL_S =
      number(
          "mission.knot_interval_s",
          30,
          1,
          3000,
          "The time between the attitude spline's knots at S = 1.");
  public static final Key<String> GAPS_FILE =
      text(
          "mission.gaps_file",
          "",
          "A table of times without data (`start`, `end`), relative to the scenario file.");

  public static final Key<Boolean> PLANETS =
      flag(
          "mission.planets",
          false,
          "Whether Jupiter, Saturn, Uranus and Neptune deflect light, in the simulator and in the solver.");

  public static final Key<Double> FIELD_AL_DEG =
      number("focal_plane.along_scan_deg", 0.66, 0.01, 5, "The length of a field at S = 1.");
  public static final Key<Double> FIELD_AC_DEG =
      number("focal_plane.across_scan_deg", 0.687, 0.01, 5, "The width of a field at S = 1.");
  public static final Key<Integer> STRIPS =
      integer(
          "focal_plane.strips",
          10,
          1,
          31,
          "CCDs along scan: one AL time each, and one AC angle at the first.");
  public static final Key<Integer> ROWS =
      integer("focal_plane.rows", 1, 1, 31, "CCDs across scan; row 1 is at the largest AC angle.");
  public static final Key<Double> ROW_GAP_DEG =
      number("focal_plane.row_gap_deg", 0, 0, 1, "The blind band between rows at S = 1.");
  public static final Key<Double> FIELD_OFFSET_ARCSEC =
      number(
          "focal_plane.offset_arcsec",
          0,
          -3600,
          3600,
          "The AC angle of the following field's centre at S = 1; the preceding one has the opposite.");

  public static final Key<Double> NOISE_AL_UAS =
      number("noise.along_scan_uas", 100, 1e-3, 1e7, "The standard error of one AL measurement.");
  public static final Key<Double> NOISE_AC_UAS =
      number("noise.across_scan_uas", 600, 1e-3, 1e8, "The standard error of one AC measurement.");
  public static final Key<List<Double>> NOISE_MAGNITUDES =
      numbers(
          "noise.magnitudes", -2, 30, "Rising G magnitudes at which `noise.factors` are given.");
  public static final Key<List<Double>> NOISE_FACTORS =
      numbers(
          "noise.factors",
          1e-3,
          1e4,
          "Both standard errors are multiplied by these, interpolated in the logarithm.");
  public static final Key<Double> NOISE_TRANSIT_UAS =
      number(
          "noise.transit_uas",
          0,
          0,
          1e6,
          "The RMS of an AL error that all CCDs of a transit share, and that the stated errors leave out.");

  public static final Key<Boolean> NOISE_ADDED =
      flag(
          "noise.added",
          true,
          "Whether noise is really added; the weights are the same either way.");

  public static final Key<Boolean> FOLLOWS_EXPOSURE =
      flag(
          "noise.follows_exposure",
          true,
          "Whether the errors go as one over the root of the time that an image spends on a CCD.");

  public static final Key<Double> EXPOSURE_S =
      number(
          "noise.exposure_s",
          3.96,
          0.001,
          10_000,
          "The time on a CCD, at S = 1, for which the standard errors are given.");

  public static final Key<Long> NOISE_SEED =
      seed(
          "noise.seed",
          -1,
          "Draws other noise, outliers and attitude disturbances on the same sky; -1 for those of `seed`.");

  public static final Key<Double> START_RANDOM_MAS =
      number(
          "start.random_mas",
          15,
          0,
          1e4,
          "The random error of each starting parameter, in mas or mas/yr.");
  public static final Key<Double> START_SYSTEMATIC_MAS =
      number(
          "start.systematic_mas",
          15,
          0,
          1e4,
          "The RMS of a smooth error pattern over the sky, in each starting parameter.");

  public static final Key<Double> AREA_RA_DEG =
      number(
          "area.ra_deg",
          30,
          0,
          360,
          "The centre of the paper's W area, a round patch of special stars.");
  public static final Key<Double> AREA_DEC_DEG =
      number("area.dec_deg", 20, -90, 90, "Its declination.");
  public static final Key<Double> AREA_SQUARE_DEG =
      number("area.square_deg", 208, 0, 41253, "Its size.");
  public static final Key<Double> AREA_PARALLAX_MAS =
      number("area.parallax_offset_mas", 0, -1e4, 1e4, "Added to its starting parallaxes.");
  public static final Key<Double> AREA_NOISE =
      number("area.noise_factor", 1, 1e-3, 1e3, "Multiplies its noise and standard errors.");

  public static final Key<Double> OUTLIER_RATE =
      number("faults.outlier_rate", 0, 0, 0.5, "The share of measurements that are outliers.");
  public static final Key<Double> OUTLIER_MIN =
      number("faults.outlier_min_sigma", 10, 0, 1e5, "The smallest outlier, in standard errors.");
  public static final Key<Double> OUTLIER_MAX =
      number(
          "faults.outlier_max_sigma",
          100,
          0,
          1e5,
          "The largest; sizes are uniform between the two, of either sign.");
  public static final Key<Double> BINARY_FRACTION =
      number(
          "faults.binary_fraction",
          0,
          0,
          1,
          "The share of stars that are unresolved binaries, on circular orbits of 10 days to 5 years.");
  public static final Key<Double> BINARY_MIN_MAS =
      number("faults.binary_min_mas", 0.5, 0, 1e3, "The smallest orbit of a photocentre.");
  public static final Key<Double> BINARY_MAX_MAS =
      number("faults.binary_max_mas", 5, 0, 1e3, "The largest; radii are uniform between the two.");
  public static final Key<Integer> NOISY_STRETCHES =
      integer(
          "faults.noisy_stretches",
          0,
          0,
          100_000,
          "Stretches in which the attitude jitters faster than the spline can follow.");
  public static final Key<Double> NOISY_DAYS =
      number("faults.noisy_stretch_days", 5, 0, 1000, "The length of each.");
  public static final Key<Double> NOISY_MAS =
      number("faults.noisy_stretch_mas", 0.5, 0, 1e3, "The RMS jitter.");
  public static final Key<Integer> GAPS =
      integer("faults.gaps", 0, 0, 100_000, "Gaps in the data, at random times.");
  public static final Key<Double> GAP_DAYS =
      number("faults.gap_days", 2, 0, 1000, "The length of each.");

  public static final Key<Double> INJECT_CALIBRATION_MAS =
      number(
          "inject.calibration_mas",
          0,
          0,
          1e3,
          "The RMS of random CCD offsets; the higher terms get a fifth of it.");
  public static final Key<Double> INJECT_GAMMA =
      number(
          "inject.gamma_minus_one",
          0,
          -1,
          1,
          "The departure of PPN gamma from general relativity.");
  public static final Key<List<Double>> INJECT_COS_MAS =
      numbers(
          "inject.basic_angle_cos_mas",
          -1e3,
          1e3,
          "C_1, C_2, ...: the basic angle varies by C_k cos(k Omega).");
  public static final Key<List<Double>> INJECT_SIN_MAS =
      numbers("inject.basic_angle_sin_mas", -1e3, 1e3, "S_1, S_2, ...: likewise with the sine.");

  public static final Key<Boolean> INJECT_PLANETS =
      flag(
          "inject.planets",
          false,
          "The planets deflect light in the simulator, whether or not the solver knows of it.");

  public static final Key<Boolean> FIT_CALIBRATION =
      flag("fit.calibration", false, "Solve for the CCDs' geometry.");
  public static final Key<Boolean> FIT_GAMMA = flag("fit.gamma", false, "Solve for PPN gamma.");
  public static final Key<List<Integer>> FIT_COS =
      integers("fit.basic_angle_cos", 1, 32, "The orders k of the C_k to solve for.");
  public static final Key<List<Integer>> FIT_SIN =
      integers("fit.basic_angle_sin", 1, 32, "The orders k of the S_k to solve for.");
  public static final Key<Boolean> ALLOW_DEGENERATE =
      flag(
              "fit.allow_degenerate",
              false,
              "Accept a choice that the data can hardly determine, such as C_1, or more unknowns than there are measurements.")
          .as(Key.Role.SOLVER);

  public static final Key<Double> GRANULE_DAYS =
      number(
          "calibration.granule_days",
          365.25,
          1,
          20_000,
          "The time for which one calibration holds, rounded to divide the mission evenly.");
  public static final Key<Integer> CALIBRATION_DEGREE =
      integer(
          "calibration.degree", 2, 0, 2, "The highest Legendre term in the AC position on a CCD.");

  public static final Key<String> PRIOR_CATALOGUE =
      text(
          "prior.catalogue",
          "",
          "An earlier catalogue to solve jointly with, relative to the scenario file. It needs errors and an epoch, is matched by `source_id`, and fixes the frame.");

  public static final Key<Scheme> SCHEME =
      choice("solver.scheme", Scheme.HYBRID, "The iteration scheme.");
  public static final Key<KernelType> KERNEL =
      choice(
          "solver.kernel",
          KernelType.FAST,
          "`fast` is Gauss-Seidel with cheap passes between the exact ones.");
  public static final Key<Double> TOLERANCE =
      number(
              "solver.tolerance",
              0.01,
              0,
              1e6,
              "Where to stop: in uas, but a pure number for `u1` and `u2`. 0 runs to the rounding floor.")
          .as(Key.Role.ENDING);
  public static final Key<Integer> MAX_ITERATIONS =
      integer("solver.max_iterations", 1000, 1, 100_000, "The most kernel passes.")
          .as(Key.Role.ENDING);
  public static final Key<Stop> STOP =
      choice(
          "solver.stop",
          Stop.TRUNCATION,
          "What the tolerance bounds: the estimated RMS truncation error in parallax, or one of the paper's criteria. These are the RMS parallax update, its 0.999 quantile, U1, U2, and the RMS update once R_k has settled below zero.");
  public static final Key<Restart> RESTART =
      choice(
          "solver.restart",
          Restart.PERIODIC,
          "`paper` takes unit trial steps and also restarts CG whenever Q fails to fall, at most every fifth step.");
  public static final Key<Integer> RESTART_PERIOD =
      integer("solver.restart_period", 200, 2, 100_000, "CG steps between restarts.");
  public static final Key<Boolean> ATTITUDE_IN_ERRORS =
      flag(
              "solver.attitude_in_errors",
              true,
              "Whether the sources' formal errors include the attitude, the effects and the frame. False gives each source's own block, as the paper and the archive do.")
          .as(Key.Role.ENDING);

  public static final Key<Weighting> WEIGHTING =
      choice(
          "weights.mode",
          Weighting.AUTO,
          "`auto` is robust under the hybrid scheme and formal under SI. CG never updates weights.");
  public static final Key<Double> WEIGHTS_SETTLED =
      number(
          "weights.settled",
          0.2,
          1e-6,
          1,
          "The relative RMS change of the weights below which the hybrid scheme turns to CG.");
  public static final Key<Double> WEIGHTS_TOLERANCE =
      number(
              "weights.tolerance",
              0.01,
              0,
              1,
              "Under robust weights, a run ends once it is estimated to be within this share of its formal errors, RMS, of the fully converged solution. 0 leaves the end to `solver.tolerance`, and is the default for those who give that key.")
          .as(Key.Role.ENDING);

  public static final Key<Double> PRIMARY_EXCESS_NOISE =
      number(
          "weights.primary_excess_noise",
          1,
          0.1,
          1e6,
          "The largest excess noise of a primary source, in its AL standard errors.");
  public static final Key<Double> ATTITUDE_BIN_KNOTS =
      number(
              "weights.attitude_bin_knots",
              16,
              1,
              1e6,
              "The length of a time bin of excess attitude noise, in knot intervals.")
          .as(Key.Role.MODEL);

  public static final Key<Integer> SHARD_SOURCES =
      integer(
          "execution.shard_sources",
          1600,
          1,
          20_000,
          "The most sources in a shard, the unit of work.");
  public static final Key<Integer> CHUNK_KNOTS =
      integer(
          "execution.chunk_knots",
          16_384,
          128,
          1_000_000,
          "The most knots in a chunk, the unit of the attitude solve.");

  public static final Key<Integer> CACHE_MB =
      integer(
              "execution.cache_mb",
              0,
              0,
              10_000_000,
              "The most memory in MB that a worker's JVM spends on this run's cache; 0 for a share of its heap.")
          .as(Key.Role.ENDING);

  private Keys() {}

  /** The keys in the order of the reference. */
  public static List<Key<?>> all() {
    return Declared.KEYS;
  }
}
