package org.sphaera.mission.attitude;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.UAS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;

/**
 * An attitude table as a first guess, with nothing left in it that is finer than the solver's
 * knots.
 *
 * <p>The solver corrects the reference attitude by a spline. Whatever that cannot follow would pass
 * into the residuals at full size, and a star tracker's noise is ten thousand times a
 * measurement's.
 */
public final class SmoothedAttitude {
  /**
   * The smoothing spline's interval, in the solver's knots. Of 1 arcsec of noise, about 1 uas is
   * then too quick for the solver's spline.
   */
  private static final int KNOTS_PER_INTERVAL = 12;

  /** With fewer rows an interval the fit would amplify the noise near the ends. */
  private static final int LEAST_ROWS_PER_INTERVAL = 4;

  private static final int LEAST_ROWS = 24;

  /** A smooth misfit of this size, rad, is no harm: the solver takes it out. */
  private static final double HARMLESS_MISFIT = 10 * ARCSEC;

  /** A table whose roughness is below this, rad, is a smooth law written to full precision. */
  private static final double CLEAN = 0.05 * UAS;

  /** Roughness is judged by differences of this order, which leave nothing of a scanning law. */
  private static final int DIFFERENCES = 10;

  /** From row to row the axis drifts, and the spin varies, by less than this share of the spin. */
  private static final double STEADY = 0.3;

  /**
   * What a step from row to row may differ by from the one before, beyond that: a tracker's noise.
   */
  private static final double JUMP = 120 * ARCSEC;

  private final AttitudeSamples samples;
  private final long knotSpacing;
  private final long longestGap;
  private final List<Stretch> stretches = new ArrayList<>();
  private final NavigableMap<Long, Fitted> fits = new TreeMap<>();
  private final NavigableSet<Long> jumps = new TreeSet<>();
  private double squares;
  private long rows;

  /** Rows without a hole or a jump between them. */
  private record Stretch(int from, int to, double spinRate) {}

  private record Fitted(long end, DespunSpline spline) {}

  /** Cuts a table at its holes, which are longer than {@code longestGap}, and at its jumps. */
  public SmoothedAttitude(AttitudeSamples samples, long knotSpacing, long longestGap) {
    this.samples = samples;
    this.knotSpacing = knotSpacing;
    this.longestGap = longestGap;
    int from = 0;
    double spin = 0;
    for (int row = 1; row <= samples.size(); row++) {
      if (row == samples.size() || breaksBefore(row, from)) {
        if (row - from >= LEAST_ROWS && spin != 0) {
          stretches.add(
              new Stretch(
                  from,
                  row,
                  spin * Tcb.SECOND / (double) (samples.time(row - 1) - samples.time(from))));
        }
        if (row < samples.size() && samples.time(row) - samples.time(row - 1) <= longestGap) {
          jumps.add(samples.time(row));
        }
        from = row;
        spin = 0;
      } else {
        spin += step(row).z();
      }
    }
  }

  /** Whether the table holds nothing to smooth away, so that it can serve as it is. */
  public boolean isClean() {
    double sum = 0;
    long count = 0;
    for (Stretch stretch : stretches) {
      double spacing =
          (double) (samples.time(stretch.to - 1) - samples.time(stretch.from))
              / (stretch.to - stretch.from - 1);
      // Rows a third of a knot apart feel all that is finer than the knots, but no precession.
      int stride = (int) Math.max(1, Math.min(knotSpacing / 3.0, Tcb.DAY / 8.0) / spacing);
      for (int first = stretch.from;
          first + DIFFERENCES * stride < stretch.to;
          first += DIFFERENCES * stride) {
        sum += squaredRoughness(first, stride, stretch.spinRate);
        count++;
      }
    }
    return sum <= CLEAN * CLEAN * (double) count;
  }

  /** Smooths the table, and returns the RMS angle between its rows and the result, rad. */
  public double smooth() {
    for (Stretch stretch : stretches) {
      long length = samples.time(stretch.to - 1) - samples.time(stretch.from);
      long widestGap =
          IntStream.range(stretch.from + 1, stretch.to)
              .mapToLong(row -> samples.time(row) - samples.time(row - 1))
              .max()
              .orElseThrow();
      int most =
          (int)
              Math.max(
                  1,
                  Math.min(
                      (stretch.to - stretch.from) / LEAST_ROWS_PER_INTERVAL,
                      length / widestGap / 2));
      int intervals =
          (int) Math.max(1, Math.min(most, length / (KNOTS_PER_INTERVAL * knotSpacing)));
      DespunSpline spline = fit(stretch, intervals);
      double misfit = misfit(stretch, spline);
      // In a very small mission, precession itself is too quick for so stiff a spline.
      while (misfit > HARMLESS_MISFIT && intervals < most) {
        intervals = Math.min(most, intervals + intervals / 2 + 1);
        DespunSpline finer = fit(stretch, intervals);
        double finerMisfit = misfit(stretch, finer);
        if (finerMisfit > 0.7 * misfit && misfit < 6 * HARMLESS_MISFIT) {
          break;
        }
        spline = finer;
        misfit = finerMisfit;
      }
      fits.put(samples.time(stretch.from), new Fitted(samples.time(stretch.to - 1), spline));
      squares += misfit * misfit * (stretch.to - stretch.from);
      rows += stretch.to - stretch.from;
    }
    return Math.sqrt(squares / (double) rows);
  }

  /** The smoothed attitude; NaN in a hole. The last rows serve a little beyond the table's end. */
  public Quaternion at(long time) {
    Map.Entry<Long, Fitted> fit = fits.floorEntry(time);
    long last = samples.time(samples.size() - 1);
    boolean known = fit != null && (time <= fit.getValue().end || fit.getValue().end == last);
    return fit != null && known
        ? fit.getValue().spline.at(time)
        : new Quaternion(1, 1, 1, 1).times(Double.NaN);
  }

  /** Whether the attitude jumps, without a hole in the table, from one instant to a later one. */
  public boolean jumps(long from, long to) {
    return !jumps.subSet(from, to).isEmpty();
  }

  /** Whether the attitude is one smooth curve from one instant to a later one. */
  public boolean joins(long from, long to) {
    return Objects.equals(fits.floorKey(from), fits.floorKey(to));
  }

  private boolean breaksBefore(int row, int from) {
    if (samples.time(row) - samples.time(row - 1) > longestGap) {
      return true;
    } else if (row - from < 2) {
      return false;
    }
    double ratio =
        (double) (samples.time(row) - samples.time(row - 1))
            / (double) (samples.time(row - 1) - samples.time(row - 2));
    Vec3 expected = step(row - 1).times(ratio);
    return step(row).minus(expected).norm() > JUMP * (1 + ratio) + STEADY * expected.norm();
  }

  /** The rotation from the row before to this one, about the instrument's axes, rad. */
  private Vec3 step(int row) {
    return samples.attitude(row - 1).inverse().after(samples.attitude(row)).rotation();
  }

  private DespunSpline fit(Stretch stretch, int intervals) {
    return new DespunSpline(samples, stretch.from, stretch.to, stretch.spinRate, intervals);
  }

  private double misfit(Stretch stretch, DespunSpline spline) {
    double sum = 0;
    for (int row = stretch.from; row < stretch.to; row++) {
      Vec3 error = samples.attitude(row).after(spline.at(samples.time(row)).inverse()).rotation();
      sum += error.dot(error);
    }
    return Math.sqrt(sum / (stretch.to - stretch.from));
  }

  /**
   * A divided difference of the despun attitude, scaled so that white noise gives its own variance.
   */
  private double squaredRoughness(int first, int stride, double spinRate) {
    long start = samples.time(first);
    double length = (double) (samples.time(first + DIFFERENCES * stride) - start);
    Vec3 sum = Vec3.ZERO;
    double norm = 0;
    for (int i = 0; i <= DIFFERENCES; i++) {
      long time = samples.time(first + i * stride);
      double weight = 1;
      for (int j = 0; j <= DIFFERENCES; j++) {
        weight *= j == i ? 1 : length / (double) (time - samples.time(first + j * stride));
      }
      Quaternion unspin =
          Quaternion.ofRotation(new Vec3(0, 0, -spinRate * (double) (time - start) / Tcb.SECOND));
      sum =
          sum.plus(
              samples
                  .attitude(first)
                  .inverse()
                  .after(samples.attitude(first + i * stride))
                  .after(unspin)
                  .rotation()
                  .times(weight));
      norm += weight * weight;
    }
    return sum.dot(sum) / norm;
  }
}
