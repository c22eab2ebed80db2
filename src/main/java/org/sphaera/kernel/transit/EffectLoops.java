package org.sphaera.kernel.transit;

import static org.sphaera.kernel.transit.TransitEffects.CENTRE;
import static org.sphaera.kernel.transit.TransitEffects.GEOMETRY;
import static org.sphaera.kernel.transit.TransitEffects.HEAD;
import static org.sphaera.kernel.transit.TransitEffects.SLOPES;
import static org.sphaera.kernel.transit.TransitEffects.YEARS;
import static org.sphaera.kernel.transit.TransitOperator.SPAN;
import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.Arrays;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.InstrumentSums;
import org.sphaera.mission.KnotGrid;

/**
 * One application of the {@link TransitEffects} to a shard's sources, which must come in order.
 *
 * <p>The instrument moves by d in the attitude and by a shift c in the effects, and a source
 * follows by s. With S = mean(S) + D in a transit, {@link TransitLoops} has the terms in A'W
 * mean(S), and these loops have all others.
 */
final class EffectLoops {
  private final TransitEffects terms;
  private final int[] layout;
  private final float[] values;
  private final DesignEquations.Instrument move;
  private final InstrumentSums sums;

  // The current group: where it lies in the two arrays, and its measurements within the source.
  private int head;
  private int at;
  private int first;
  private int end;

  // For each measurement of the source. The lag is from its group's centre; effect is c; rotation,
  // A d.
  private double[] weight = new double[0];
  private double[] lag = weight;
  private int[] interval = new int[0];
  private double[] basis = weight;
  private double[] effect = weight;
  private double[] rotation = weight;

  // For each knot of a group: d along the mean attitude row and along its slope, and their
  // right-hand sides.
  private final double[] level = new double[SPAN];
  private final double[] tilt = new double[SPAN];
  private final double[] onLevel = new double[SPAN];
  private final double[] onTilt = new double[SPAN];

  EffectLoops(TransitEffects terms, DesignEquations.Instrument move, InstrumentSums sums) {
    this.terms = terms;
    this.move = move;
    this.sums = sums;
    layout = terms.layout();
    values = terms.values();
  }

  /** Adds -S'W c - D'W A d to the source's right-hand side. */
  void gather(int source, Triad triad, double[] sourceRhs) {
    int sourceHead = head;
    int sourceAt = at;
    first = 0;
    for (int group = groups(source); group > 0; group--) {
      open();
      setRotations(triad);
      setEffects();
      double total = 0;
      double moment = 0;
      for (int n = first; n < end; n++) {
        total += weight[n] * effect[n];
        moment += weight[n] * lag[n] * (effect[n] + rotation[n]);
      }
      double east = total * values[at] + moment * values[at + SLOPES];
      double north = total * values[at + 1] + moment * values[at + SLOPES + 1];
      sourceRhs[0] -= east;
      sourceRhs[1] -= north;
      sourceRhs[2] -= total * values[at + 2] + moment * values[at + SLOPES + 2];
      sourceRhs[3] -= east * values[at + YEARS];
      sourceRhs[4] -= north * values[at + YEARS];
      next();
    }
    head = sourceHead;
    at = sourceAt;
  }

  /** Adds -A'W (c + D s) to the attitude's sums, and -C'W (c + A d + S s) to the effects'. */
  void scatter(int source, Triad triad, double[] s) {
    first = 0;
    for (int group = groups(source); group > 0; group--) {
      open();
      double drift = shift(at + SLOPES, s);
      addToAttitude(triad, drift);
      addToEffects(shift(at, s), drift);
      next();
    }
  }

  /** Also unpacks the measurements. */
  private void setRotations(Triad triad) {
    Vec3 mean = attitudeRow(triad, at);
    Vec3 slope = attitudeRow(triad, at + SLOPES);
    double[] d = move.attitude();
    for (int j = 0, knots = knots(); j < knots; j++) {
      int k = 3 * (layout[head + 2] + j);
      level[j] = mean.x() * d[k] + mean.y() * d[k + 1] + mean.z() * d[k + 2];
      tilt[j] = slope.x() * d[k] + slope.y() * d[k + 1] + slope.z() * d[k + 2];
    }
    for (int n = first, from = at + GEOMETRY; n < end; n++, from += 2) {
      double position = values[from + 1];
      weight[n] = values[from];
      lag[n] = position - values[at + CENTRE];
      interval[n] = (int) position;
      KnotGrid.basis(position - interval[n], basis, ORDER * n);
      rotation[n] = spline(level, n) + lag[n] * spline(tilt, n);
    }
  }

  private void setEffects() {
    double[] x = move.effects();
    // The slots of the globals, whose parameters do not advance, add up to one line.
    double mean = 0;
    double slope = 0;
    for (int slot = head + HEAD, line = lines(); slot < nextHead(); slot += 2, line += 2) {
      if (layout[slot + 1] == 0) {
        mean += values[line] * x[layout[slot]];
        slope += values[line + 1] * x[layout[slot]];
      }
    }
    for (int n = first; n < end; n++) {
      effect[n] = mean + slope * lag[n];
    }
    for (int slot = head + HEAD, line = lines(); slot < nextHead(); slot += 2, line += 2) {
      int stride = layout[slot + 1];
      if (stride != 0) {
        double offset = values[line];
        double rate = values[line + 1];
        int parameter = layout[slot];
        for (int n = first; n < end; n++) {
          effect[n] += (offset + rate * lag[n]) * x[parameter];
          parameter += stride;
        }
      }
    }
  }

  private void addToAttitude(Triad triad, double drift) {
    for (int n = first; n < end; n++) {
      double weighted = weight[n] * (effect[n] + drift * lag[n]);
      spread(weighted, n, onLevel);
      spread(weighted * lag[n], n, onTilt);
    }
    Vec3 mean = attitudeRow(triad, at);
    Vec3 slope = attitudeRow(triad, at + SLOPES);
    double[] out = sums.attitude();
    for (int j = 0, knots = knots(); j < knots; j++) {
      int k = 3 * (layout[head + 2] + j);
      out[k] -= onLevel[j] * mean.x() + onTilt[j] * slope.x();
      out[k + 1] -= onLevel[j] * mean.y() + onTilt[j] * slope.y();
      out[k + 2] -= onLevel[j] * mean.z() + onTilt[j] * slope.z();
      onLevel[j] = 0;
      onTilt[j] = 0;
    }
  }

  /** Leaves the weighted shifts in {@link #effect}, which is not needed again. */
  private void addToEffects(double bySource, double drift) {
    double[] out = sums.effects();
    double total = 0;
    double moment = 0;
    for (int n = first; n < end; n++) {
      effect[n] = weight[n] * (effect[n] + rotation[n] + bySource + drift * lag[n]);
      total += effect[n];
      moment += effect[n] * lag[n];
    }
    for (int slot = head + HEAD, line = lines(); slot < nextHead(); slot += 2, line += 2) {
      double offset = values[line];
      double rate = values[line + 1];
      int parameter = layout[slot];
      int stride = layout[slot + 1];
      if (stride == 0) {
        out[parameter] -= offset * total + rate * moment;
      } else {
        for (int n = first; n < end; n++) {
          out[parameter] -= (offset + rate * lag[n]) * effect[n];
          parameter += stride;
        }
      }
    }
  }

  /** The spline of the group's knots at measurement {@code n}. */
  private double spline(double[] knots, int n) {
    int k = interval[n];
    int b = ORDER * n;
    return (basis[b] * knots[k] + basis[b + 1] * knots[k + 1])
        + (basis[b + 2] * knots[k + 2] + basis[b + 3] * knots[k + 3]);
  }

  /** The transpose of {@link #spline}. */
  private void spread(double value, int n, double[] knots) {
    int k = interval[n];
    int b = ORDER * n;
    knots[k] += value * basis[b];
    knots[k + 1] += value * basis[b + 1];
    knots[k + 2] += value * basis[b + 2];
    knots[k + 3] += value * basis[b + 3];
  }

  private int groups(int source) {
    return terms.firstGroup()[source + 1] - terms.firstGroup()[source];
  }

  private void open() {
    end = first + layout[head];
    if (lag.length < end) {
      weight = Arrays.copyOf(weight, 2 * end);
      lag = Arrays.copyOf(lag, 2 * end);
      interval = Arrays.copyOf(interval, 2 * end);
      basis = Arrays.copyOf(basis, 2 * end * ORDER);
      effect = Arrays.copyOf(effect, 2 * end);
      rotation = Arrays.copyOf(rotation, 2 * end);
    }
  }

  private void next() {
    at = lines() + 2 * layout[head + 1];
    head = nextHead();
    first = end;
  }

  private int nextHead() {
    return head + HEAD + 2 * layout[head + 1];
  }

  /** Where the slots' means and slopes begin. */
  private int lines() {
    return at + GEOMETRY + 2 * (end - first);
  }

  /** Up to those of the last measurement, whose position comes just before the lines. */
  private int knots() {
    return (int) values[lines() - 1] + ORDER;
  }

  /** From the east and north gradients at {@code from}. */
  private Vec3 attitudeRow(Triad triad, int from) {
    return DesignEquations.attitudeRow(triad, values[from], values[from + 1]);
  }

  /** A source's update times the three partials at {@code from}. */
  private double shift(int from, double[] s) {
    double years = values[at + YEARS];
    return values[from] * (s[0] + s[3] * years)
        + values[from + 1] * (s[1] + s[4] * years)
        + values[from + 2] * s[2];
  }
}
