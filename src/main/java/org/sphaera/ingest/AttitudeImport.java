package org.sphaera.ingest;

import static org.sphaera.astrometry.Units.DEG;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.error.BadInputException;
import org.sphaera.input.mission.AttitudeRow;
import org.sphaera.input.mission.AttitudeTable;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.AttitudeSamples;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.attitude.SmoothedAttitude;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;

/** A user's attitude table, resampled at the steps of an {@link ReferenceAttitude}. */
final class AttitudeImport implements AttitudeSamples {
  private static final int MAX_ROWS = 10_000_000;
  private static final int STENCIL = 8;

  /** Rows further apart than so many steps have a hole between them. */
  private static final int HOLE_STEPS = 4;

  private static final double COARSEST = 10 * DEG;

  /** The reference quaternion, then position and velocity, which are NaN if not given. */
  private record Sample(long time, double[] values) {}

  /** Whether the planets have deflected the measured light, as far as the table says. */
  boolean planets = true;

  private final boolean mayLackOrbit;
  private final List<Sample> samples = new ArrayList<>();
  private final long[] times;
  private final long step;
  private final int stride;
  private final String name;
  private final Consumer<String> notes;

  AttitudeImport(Path file, ReadOptions options, Scenario scenario, Consumer<String> notes) {
    mayLackOrbit = scenario.get(ColumnKeys.BUILT_IN_ORBIT);
    this.notes = notes;
    name = String.valueOf(file.getFileName());
    AttitudeTable.read(file, options, row -> add(file, row)).notes(file).forEach(notes);
    samples.sort(Comparator.comparingLong(Sample::time));
    times = samples.stream().mapToLong(Sample::time).toArray();
    if (times.length <= STENCIL) {
      throw new BadInputException(
          file
              + " has "
              + times.length
              + " rows; the attitude needs a row for about every 2 deg of spin, over the whole mission");
    }
    double[] turns = new double[times.length - 1];
    for (int i = 1; i < times.length; i++) {
      if (times[i] == times[i - 1]) {
        throw new BadInputException(
            file + " has two rows at obs_time_tcb " + times[i] + "; remove one");
      }
      double cos = quaternion(samples.get(i).values).dot(quaternion(samples.get(i - 1).values));
      for (int j = 0; cos < 0 && j < 4; j++) {
        samples.get(i).values[j] *= -1;
      }
      turns[i - 1] = 2 * StrictMath.acos(Math.min(1, Math.abs(cos)));
    }
    long spacing =
        IntStream.range(1, times.length)
            .mapToLong(i -> times[i] - times[i - 1])
            .sorted()
            .toArray()[turns.length / 2];
    double turn = Arrays.stream(turns).sorted().toArray()[turns.length / 2];
    if (turn > COARSEST) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s turns by %.0f deg from row to row, too far to interpolate; give a row for about every 2 deg of spin",
              file,
              turn / DEG));
    }
    stride =
        (int)
            Math.max(
                1,
                Math.round(
                    (double) ReferenceAttitude.stepFor(turn * Tcb.SECOND / (double) spacing)
                        / (double) spacing));
    step = stride * spacing;
  }

  /** From the first row to the last. */
  Interval span() {
    return new Interval(times[0], times[times.length - 1]);
  }

  /**
   * The table as the reference of a run: as it is if it is smooth, and else smoothed to suit the
   * knots.
   */
  ReferenceAttitude reference(Scenario scenario) {
    SmoothedAttitude smoothed =
        new SmoothedAttitude(this, Mission.knots(scenario, span()).spacing(), HOLE_STEPS * step);
    long half = ReferenceAttitude.STEPS / 2 * step;
    LongFunction<Quaternion> unknown = time -> new Quaternion(1, 1, 1, 1).times(Double.NaN);
    if (smoothed.isClean()) {
      // No interpolation may reach across a jump.
      long reach = half + STENCIL * step;
      return ReferenceAttitude.sampleByPiece(
          span(),
          step,
          middle ->
              smoothed.jumps(middle - reach, middle + reach)
                  ? unknown
                  : time -> quaternion(at(time)).unit(),
          this::state);
    }
    notes.accept(
        String.format(
            Locale.ROOT,
            "%s: the attitude has detail finer than the knots, so it was smoothed to serve as a first guess; its rows lie %.3g arcsec RMS from the smooth one.",
            name,
            smoothed.smooth() / Units.ARCSEC));

    return ReferenceAttitude.sampleByPiece(
        span(),
        step,
        middle -> smoothed.joins(middle - half, middle + half) ? smoothed::at : unknown,
        this::state);
  }

  @Override
  public int size() {
    return times.length;
  }

  @Override
  public long time(int row) {
    return times[row];
  }

  @Override
  public Quaternion attitude(int row) {
    return quaternion(samples.get(row).values);
  }

  private void add(Path file, AttitudeRow row) {
    if (samples.size() == MAX_ROWS) {
      throw new BadInputException(
          "%s has over %,d rows; one for every 2 deg of spin is enough".formatted(file, MAX_ROWS));
    }
    if (row.observer() == null && !mayLackOrbit) {
      throw new BadInputException(
          "%s has no orbit at %s, and an error of 1 m/s would move the stars by 0.7 mas; add the columns observer_x, observer_y and observer_z in au, and observer_vx, observer_vy and observer_vz in km/s. For data that Sphaera has simulated, --set import.built_in_orbit=true will do"
              .formatted(file, Utc.format(row.time())));
    }
    planets &= row.planets();
    // The solver fits the correction anew, and needs the smooth attitude under it.
    Quaternion q =
        Quaternion.ofRotation(row.correctionUas().times(-Units.UAS)).after(row.attitude()).unit();
    AttitudeRow.OrbitState observer = row.observer();
    Vec3 unknown = Vec3.ZERO.times(Double.NaN);
    Vec3 b = observer == null ? unknown : observer.positionAu();
    Vec3 v = observer == null ? unknown : observer.velocityKmS().times(1 / Units.LIGHT_KM_S);
    samples.add(
        new Sample(
            row.time(),
            new double[] {q.x(), q.y(), q.z(), q.w(), b.x(), b.y(), b.z(), v.x(), v.y(), v.z()}));
  }

  private ReferenceAttitude.State state(long time) {
    double[] v = at(time);
    return Double.isNaN(v[4])
        ? ReferenceAttitude.State.nominal(time)
        : new ReferenceAttitude.State(new Vec3(v[4], v[5], v[6]), new Vec3(v[7], v[8], v[9]));
  }

  /** Lagrange's interpolation among the nearest rows on one side of any hole; NaN inside one. */
  private double[] at(long time) {
    int found = Arrays.binarySearch(times, time);
    if (found >= 0) {
      return samples.get(found).values;
    }
    int before = -found - 2;
    int low = before;
    int high = before;
    int reach = STENCIL * stride;
    while (low > 0 && before - low < reach && joined(low - 1)) {
      low--;
    }
    while (high < times.length - 1 && high - before < reach && joined(high)) {
      high++;
    }
    double[] values = new double[samples.get(0).values.length];
    int width = (STENCIL - 1) * stride;
    if ((high == before && before < times.length - 1) || high - low < width) {
      Arrays.fill(values, Double.NaN);
      return values;
    }
    int first = Math.max(low, Math.min(before - width / 2, high - width));
    for (int i = first; i <= first + width; i += stride) {
      double weight = 1;
      for (int j = first; j <= first + width; j += stride) {
        weight *= j == i ? 1 : (double) (time - times[j]) / (double) (times[i] - times[j]);
      }
      for (int k = 0; k < values.length; k++) {
        values[k] += weight * samples.get(i).values[k];
      }
    }
    return values;
  }

  private boolean joined(int row) {
    return times[row + 1] - times[row] <= HOLE_STEPS * step;
  }

  private static Quaternion quaternion(double[] values) {
    return new Quaternion(values[0], values[1], values[2], values[3]);
  }
}
