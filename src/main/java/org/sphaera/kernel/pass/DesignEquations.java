package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS;
import static org.sphaera.mission.numeric.Fma.fma;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.Circumstances;
import org.sphaera.effects.EffectRows;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.ScanGeometry;
import org.sphaera.mission.numeric.TimeSegments;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * The paper's "calculate S_l, A_l, h_l", for one source of a shard after another. Rows are in uas
 * and not weighted; the weights come beside them.
 *
 * <p>Turning the attitude by theta moves a source's image as turning the source by -theta would. So
 * with (east, north) the gradient of the measured angle, the attitude's row is (north p - east q)
 * times the four B-splines.
 */
public final class DesignEquations {
  /** The weight of each measurement, 1 / uas^2. */
  public double[] weight = new double[0];

  /** How far through its knot interval each measurement is. */
  public double[] fraction = weight;

  /**
   * The runs of measurements in one interval; a run's cell is its first knot in the local arrays.
   */
  final TimeSegments intervals = new TimeSegments();

  private final Problem problem;
  private final Shard shard;
  private final KnotSet.Index index;
  private final Instrument instrument;
  private final @Nullable ShardWeights weights;
  private final FieldAngles angles;
  private final VectorColumns rotations = new VectorColumns();
  private final EffectRows effectRows;
  private Observations observations = new Observations();
  private final double[] correction = new double[PARAMETERS];
  private int source;
  private int count;
  private int[] knots = new int[0];
  private int firstMeasurement;
  private boolean kept;

  /**
   * Values of the instrument's unknowns.
   *
   * @param attitude three components a knot in the shard's local order, uas
   */
  public record Instrument(double[] attitude, double[] effects) {
    public static Instrument zero(Problem problem, Shard shard) {
      return new Instrument(
          new double[3 * shard.knots().capacity()], new double[problem.effects().size()]);
    }
  }

  /** Equations at the given instrument, with formal weights if {@code weights} is null. */
  public DesignEquations(
      Problem problem, Shard shard, Instrument instrument, @Nullable ShardWeights weights) {
    this.problem = problem;
    this.shard = shard;
    this.index = shard.knots().index();
    this.instrument = instrument;
    this.weights = weights;
    angles = new FieldAngles(problem.mission());
    effectRows = new EffectRows(problem.mission(), problem.effects());
  }

  /** Receives a source's equations, which are valid during the call only. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int source, DesignEquations equations);
  }

  /** Visits each source's equations at the starting values, where the partial derivatives hold. */
  public static void atStart(
      Problem problem,
      Shard shard,
      @Nullable ShardWeights weights,
      Shard.Measurements measurements,
      Visitor visitor) {
    DesignEquations equations =
        new DesignEquations(problem, shard, Instrument.zero(problem, shard), weights);
    double[] start = new double[PARAMETERS * shard.size()];
    measurements.forEach(
        (source, observations) -> {
          equations.calculate(source, observations, start);
          visitor.visit(source, equations);
        });
  }

  /** Calculates the equations of the next source at its corrections in {@code x}. */
  public void calculate(int next, Observations measured, double[] x) {
    if (kept) {
      kept = false;
      weigh();
      return;
    }
    firstMeasurement = next == 0 ? 0 : firstMeasurement + count;
    source = next;
    System.arraycopy(x, PARAMETERS * next, correction, 0, PARAMETERS);
    observations = measured;
    count = measured.count;
    if (weight.length < count) {
      weight = new double[2 * count];
      fraction = new double[2 * count];
    }
    rotations.reserve(count);
    locate();
    weigh();
    angles.compute(shard.moving(source, x), measured, rotations);
    effectRows.compute(shard.sources().get(source), measured, angles);
    effectRows.addShifts(-1, instrument.effects(), angles.residual);
  }

  /**
   * Says that the next {@link #calculate} is of this source at this point again, and only its
   * weights have changed.
   */
  public void keep() {
    kept = true;
  }

  /** What an earlier catalogue says of the source, if anything. */
  public @Nullable SourcePrior prior() {
    return shard.prior(source);
  }

  public boolean holdsParallax() {
    return problem.priors().holdsParallax(shard.sources().get(source));
  }

  /** The source's part of the x at which the equations were calculated. */
  public double[] correction() {
    return correction;
  }

  /** Writes S'W h with the prior's part, and returns h'W h likewise. */
  double sourceRightHandSide(double[] h, double[] out) {
    double squares = source().rightHandSide(weight, h, out);
    SourcePrior prior = prior();
    return prior == null ? squares : squares + prior.addResidual(correction, 0, out);
  }

  /** h: observed minus computed. */
  public double[] residual() {
    return angles.residual;
  }

  /** S: the source's columns. */
  public SourceBlock source() {
    return new SourceBlock(count, angles.east, angles.north, angles.parallaxFactor, angles.years);
  }

  /** C: the fitted effects' columns. */
  public EffectRows effects() {
    return effectRows;
  }

  /** What an effect may depend on. */
  public Circumstances circumstances() {
    return effectRows.circumstances(shard.sources().get(source), observations, angles);
  }

  /** Each measurement's gradient, with which {@link #attitudeRow} is linear in p and q. */
  double[] east() {
    return angles.east;
  }

  double[] north() {
    return angles.north;
  }

  /** A: the direction in which the attitude moves measurement {@code i}. */
  public Vec3 attitudeRow(int i) {
    return attitudeRow(triad(), angles.east[i], angles.north[i]);
  }

  /** Likewise for any gradient, or weighted sum of gradients. */
  public static Vec3 attitudeRow(Triad triad, double east, double north) {
    return triad.p().times(north).minus(triad.q().times(east));
  }

  /** The celestial unit vector along which measurement {@code i} is made. */
  public Vec3 scanDirection(int i) {
    return triad().toCelestial(new Vec3(angles.east[i], angles.north[i], 0)).unit();
  }

  /** Where the images lay, and where the Sun stood. */
  public ScanGeometry geometry() {
    return angles.geometry();
  }

  /** The computed AC angle at measurement {@code i}, rad. */
  public double zeta(int i) {
    return angles.zeta(i);
  }

  public Problem problem() {
    return problem;
  }

  public Observations observations() {
    return observations;
  }

  /** The number of this source's first measurement within the shard. */
  public int firstMeasurement() {
    return firstMeasurement;
  }

  public Triad triad() {
    return shard.triads()[source];
  }

  /** Writes h - A x, with x a change of the instrument. It overwrites the attitude's columns. */
  public void subtractInstrument(double[] h, Instrument x, double[] out) {
    spline(x.attitude());
    for (int i = 0; i < count; i++) {
      Vec3 rotation = rotations.get(i);
      double shift = attitudeRow(i).dot(rotation) / UAS;
      out[i] = h[i] - shift;
    }
    effectRows.addShifts(-1, x.effects(), out);
  }

  /** Each measurement's first knot in the local arrays; valid until the next source. */
  public int[] knots() {
    knots = knots.length < count ? new int[2 * count] : knots;
    for (int run = 0; run < intervals.count; run++) {
      Arrays.fill(knots, intervals.first[run], intervals.first[run + 1], intervals.cell[run]);
    }
    return knots;
  }

  public boolean outlier(int i) {
    return weights != null && weights.outliers().get(firstMeasurement + i);
  }

  public boolean mayBePrimary(int which) {
    return weights == null || weights.primary().get(which);
  }

  public int visibilityPeriods() {
    return Quality.visibilityPeriods(observations.time, count, i -> !outlier(i));
  }

  private void locate() {
    KnotGrid grid = problem.mission().knots();
    intervals.cut(observations.time, count, grid.origin(), grid.spacing(), 0, fraction);
    for (int run = 0; run < intervals.count; run++) {
      intervals.cell[run] = index.local(intervals.cell[run]);
    }
    spline(instrument.attitude());
  }

  /** Evaluates an attitude correction at the measurements, from its cubic in each interval. */
  private void spline(double[] knots) {
    double[] x = rotations.x;
    double[] y = rotations.y;
    double[] z = rotations.z;
    for (int run = 0; run < intervals.count; run++) {
      int at = 3 * intervals.cell[run];
      Cubic aboutX = Cubic.of(knots[at], knots[at + 3], knots[at + 6], knots[at + 9]);
      Cubic aboutY = Cubic.of(knots[at + 1], knots[at + 4], knots[at + 7], knots[at + 10]);
      Cubic aboutZ = Cubic.of(knots[at + 2], knots[at + 5], knots[at + 8], knots[at + 11]);
      int i = intervals.first[run];
      int end = intervals.first[run + 1];
      // Runs are a few measurements long. A do loop keeps the compiler from unrolling for more.
      do {
        double u = fraction[i];
        x[i] = aboutX.at(u);
        y[i] = aboutY.at(u);
        z[i] = aboutZ.at(u);
      } while (++i != end);
    }
  }

  /** A piece of the spline in powers of the fraction, from knots in uas to a value in rad. */
  private record Cubic(double c0, double c1, double c2, double c3) {
    static Cubic of(double a, double b, double c, double d) {
      return new Cubic(
          (a + 4 * b + c) * (UAS / 6),
          (c - a) * (UAS / 2),
          (a - 2 * b + c) * (UAS / 2),
          (d - a + 3 * (b - c)) * (UAS / 6));
    }

    double at(double u) {
      return fma(fma(fma(c3, u, c2), u, c1), u, c0);
    }
  }

  private void weigh() {
    if (weights == null) {
      double excess = shard.archiveVariance(source);
      for (int i = 0; i < count; i++) {
        double error = observations.errorUas[i];
        weight[i] = 1 / (error * error + excess);
      }
    } else {
      float[] robust = weights.weight();
      for (int i = 0; i < count; i++) {
        weight[i] = robust[firstMeasurement + i];
      }
    }
  }
}
