package org.sphaera.kernel;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.mission.KnotGrid.ORDER;

import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.EffectRows;
import org.sphaera.mission.FieldAngles;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Observations;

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

  /** The first of the four knots that each measurement depends on, in the shard's local arrays. */
  public int[] knot = new int[0];

  /** Four B-splines a measurement. */
  public double[] basis = new double[0];

  private final Model model;
  private final Shard shard;
  private final KnotSet.Index index;
  private final Instrument instrument;
  private final @Nullable ShardWeights weights;
  private final FieldAngles angles;
  private final @Nullable EffectRows effectRows;
  private Observations observations = new Observations();
  private int source;
  private int count;
  private int firstMeasurement;

  /**
   * Values of the instrument's unknowns.
   *
   * @param attitude three components a knot in the shard's local order, uas
   */
  public record Instrument(double[] attitude, double[] effects) {}

  /** Equations at the given instrument, with formal weights if {@code weights} is null. */
  public DesignEquations(
      Model model, Shard shard, Instrument instrument, @Nullable ShardWeights weights) {
    this.model = model;
    this.shard = shard;
    this.index = shard.knots().index();
    this.instrument = instrument;
    this.weights = weights;
    angles = new FieldAngles(model.mission());
    effectRows =
        model.effects().size() > 0 ? new EffectRows(model.mission(), model.effects()) : null;
  }

  /** Calculates the equations of the next source at its corrections in {@code x}. */
  public void calculate(int next, Observations measured, double[] x) {
    firstMeasurement = next == 0 ? 0 : firstMeasurement + count;
    source = next;
    observations = measured;
    count = measured.count;
    if (weight.length < count) {
      weight = new double[2 * count];
      knot = new int[2 * count];
      basis = new double[ORDER * 2 * count];
    }
    angles.reserve(count);
    locate();
    weigh();
    angles.compute(
        new MovingSource(shard.reference()[source], triad(), x, PARAMETERS * source), measured);
    if (effectRows != null) {
      effectRows.compute(measured, angles, triad());
      for (int i = 0; i < count; i++) {
        angles.residual[i] -= effectRows.shift(i, instrument.effects());
      }
    }
  }

  /** h: observed minus computed. */
  public double[] residual() {
    return angles.residual;
  }

  /** S: the source's columns. */
  public SourceBlock source() {
    return new SourceBlock(count, angles.east, angles.north, angles.parallaxFactor, angles.years);
  }

  /** The effects' columns; null if none is fitted. */
  public @Nullable EffectRows effects() {
    return effectRows;
  }

  /** A: the direction in which the attitude moves measurement {@code i}. */
  public Vec3 attitudeRow(int i) {
    return triad().p().times(angles.north[i]).minus(triad().q().times(angles.east[i]));
  }

  public Observations observations() {
    return observations;
  }

  /** The number of this source's first measurement within the shard. */
  public int firstMeasurement() {
    return firstMeasurement;
  }

  Triad triad() {
    return shard.triads()[source];
  }

  /**
   * The time of measurement {@code i} as its first local knot plus the fraction of the interval.
   */
  double position(int i) {
    KnotGrid grid = model.mission().knots();
    return knot[i] + grid.fraction(observations.time[i], grid.interval(observations.time[i]));
  }

  /** Writes h - A x, with x a change of the instrument. */
  void subtractInstrument(Instrument x, double[] out) {
    for (int i = 0; i < count; i++) {
      double shift = attitudeRow(i).dot(spline(x.attitude(), i));
      out[i] =
          angles.residual[i] - shift - (effectRows == null ? 0 : effectRows.shift(i, x.effects()));
    }
  }

  boolean outlier(int i) {
    return weights != null && weights.outliers().get(firstMeasurement + i);
  }

  boolean mayBePrimary(int which) {
    return weights == null || weights.primary().get(which);
  }

  int visibilityPeriods() {
    return Quality.visibilityPeriods(observations.time, count, i -> !outlier(i));
  }

  private void locate() {
    KnotGrid grid = model.mission().knots();
    long[] time = observations.time;
    for (int i = 0; i < count; i++) {
      int interval = grid.interval(time[i]);
      knot[i] = index.local(interval);
      KnotGrid.basis(grid.fraction(time[i], interval), basis, ORDER * i);
    }
    for (int i = 0; i < count; i++) {
      Vec3 turn = spline(instrument.attitude(), i);
      angles.turn(i, turn.x(), turn.y(), turn.z());
    }
  }

  private Vec3 spline(double[] a, int i) {
    int k = 3 * knot[i];
    double b0 = basis[ORDER * i];
    double b1 = basis[ORDER * i + 1];
    double b2 = basis[ORDER * i + 2];
    double b3 = basis[ORDER * i + 3];
    return new Vec3(
        b0 * a[k] + b1 * a[k + 3] + b2 * a[k + 6] + b3 * a[k + 9],
        b0 * a[k + 1] + b1 * a[k + 4] + b2 * a[k + 7] + b3 * a[k + 10],
        b0 * a[k + 2] + b1 * a[k + 5] + b2 * a[k + 8] + b3 * a[k + 11]);
  }

  private void weigh() {
    if (weights == null) {
      for (int i = 0; i < count; i++) {
        double error = observations.errorUas[i];
        weight[i] = 1 / (error * error);
      }
    } else {
      float[] robust = weights.weight();
      for (int i = 0; i < count; i++) {
        weight[i] = robust[firstMeasurement + i];
      }
    }
  }
}
