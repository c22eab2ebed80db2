package org.sphaera.kernel;

import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.Arrays;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.EffectRows;
import org.sphaera.mission.Detector;
import org.sphaera.mission.KnotGrid;

/**
 * The terms that fitted effects add to the {@link TransitOperator}.
 *
 * <p>A calibration differs from CCD to CCD, so its products with the attitude cannot be summed over
 * a transit beforehand. They are kept in groups of consecutive measurements of one kind that share
 * their mean geometry. Within a group the n-th partial of each measurement forms a "slot": its
 * parameter advances by a fixed stride, and its value is a straight line in time.
 *
 * @param firstGroup of each source, and the total at the end
 * @param layout per group: measurements, slots, first knot, then each slot's parameter and stride
 * @param values per group: east, north, parallax factor, years, mean position; each measurement's
 *     weight and position, in knot intervals from the first knot; each slot's mean and slope
 */
public record TransitEffects(int[] firstGroup, int[] layout, float[] values) {
  private static final int HEAD = 3;
  private static final int GEOMETRY = 5;

  /** One application to a shard's sources, which must come in order. */
  static final class Pass {
    private final TransitEffects terms;
    private final DesignEquations.Instrument move;
    private final InstrumentSums sums;
    private final double[] basis = new double[ORDER];
    private double[] shift = new double[1024];
    private int layoutAt;
    private int valueAt;

    Pass(TransitEffects terms, DesignEquations.Instrument move, InstrumentSums sums) {
      this.terms = terms;
      this.move = move;
      this.sums = sums;
    }

    /** With c the effects' shift, adds -S'W c to the source's pull and -A'W c to the attitude's. */
    void gather(int source, Triad triad, double[] pull) {
      int[] layout = terms.layout;
      float[] v = terms.values;
      double[] d = move.attitude();
      double[] out = sums.attitude();
      int head = layoutAt;
      int at = valueAt;
      int done = 0;
      for (int group = terms.firstGroup[source]; group < terms.firstGroup[source + 1]; group++) {
        int count = layout[head];
        int slots = layout[head + 1];
        if (shift.length < done + count) {
          shift = Arrays.copyOf(shift, 2 * (done + count));
        }
        Vec3 row = triad.p().times(v[at + 1]).minus(triad.q().times(v[at]));
        double total = 0;
        for (int i = 0; i < count; i++) {
          double position = v[at + GEOMETRY + 2 * i + 1];
          double lag = position - v[at + 4];
          double effect = 0;
          for (int slot = 0; slot < slots; slot++) {
            int line = at + GEOMETRY + 2 * (count + slot);
            int parameter = layout[head + HEAD + 2 * slot] + i * layout[head + HEAD + 2 * slot + 1];
            effect += (v[line] + v[line + 1] * lag) * move.effects()[parameter];
          }
          double weighted = v[at + GEOMETRY + 2 * i] * effect;
          total += weighted;
          int interval = Math.min((int) position, 2);
          KnotGrid.basis(position - interval, basis, 0);
          double turn = 0;
          for (int j = 0, k = 3 * (layout[head + 2] + interval); j < ORDER; j++, k += 3) {
            turn += basis[j] * (row.x() * d[k] + row.y() * d[k + 1] + row.z() * d[k + 2]);
            out[k] -= weighted * basis[j] * row.x();
            out[k + 1] -= weighted * basis[j] * row.y();
            out[k + 2] -= weighted * basis[j] * row.z();
          }
          shift[done++] = effect + turn;
        }
        pull[0] -= total * v[at];
        pull[1] -= total * v[at + 1];
        pull[2] -= total * v[at + 2];
        pull[3] -= total * v[at] * v[at + 3];
        pull[4] -= total * v[at + 1] * v[at + 3];
        head += HEAD + 2 * slots;
        at += GEOMETRY + 2 * (count + slots);
      }
    }

    /** Adds -C'W (A d + c + S s) to the effects' right-hand side. */
    void scatter(int source, double[] s) {
      int[] layout = terms.layout;
      float[] v = terms.values;
      int done = 0;
      for (int group = terms.firstGroup[source]; group < terms.firstGroup[source + 1]; group++) {
        int head = layoutAt;
        int at = valueAt;
        int count = layout[head];
        int slots = layout[head + 1];
        double bySource =
            v[at] * (s[0] + s[3] * v[at + 3])
                + v[at + 1] * (s[1] + s[4] * v[at + 3])
                + v[at + 2] * s[2];
        for (int i = 0; i < count; i++) {
          double weighted = v[at + GEOMETRY + 2 * i] * (shift[done++] + bySource);
          double lag = v[at + GEOMETRY + 2 * i + 1] - v[at + 4];
          for (int slot = 0; slot < slots; slot++) {
            int line = at + GEOMETRY + 2 * (count + slot);
            int parameter = layout[head + HEAD + 2 * slot] + i * layout[head + HEAD + 2 * slot + 1];
            sums.effects()[parameter] -= (v[line] + v[line + 1] * lag) * weighted;
          }
        }
        layoutAt += HEAD + 2 * slots;
        valueAt += GEOMETRY + 2 * (count + slots);
      }
    }
  }

  /** Condenses the effects' rows, transit by transit. */
  static final class Builder {
    private final int[] firstGroup;
    private int[] layout = new int[64];
    private float[] values = new float[64];
    private int[] members = new int[16];
    private double[] position = new double[16];
    private int groups;
    private int layoutSize;
    private int valueSize;

    Builder(int sources) {
      firstGroup = new int[sources + 1];
    }

    TransitEffects build() {
      return new TransitEffects(
          firstGroup, Arrays.copyOf(layout, layoutSize), Arrays.copyOf(values, valueSize));
    }

    void endSource(int source) {
      firstGroup[source + 1] = groups;
    }

    /** Adds the measurements of one row of the transit operator. */
    void addTransit(DesignEquations equations, int[] knots, int from, int to) {
      EffectRows rows = equations.effects();
      if (rows == null) {
        return;
      }
      if (members.length < to - from) {
        members = new int[to - from];
        position = new double[to - from];
      }
      for (int kind = 0; kind < 2; kind++) {
        int count = 0;
        for (int i = from; i < to; i++) {
          if (Detector.acrossScan(equations.observations().detector[i]) == (kind == 1)) {
            if (!continues(rows, count, i)) {
              addGroup(equations, knots, rows, count);
              count = 0;
            }
            members[count++] = i;
          }
        }
        addGroup(equations, knots, rows, count);
      }
    }

    /** Whether measurement {@code i} has the slots, and keeps the strides, of the open group. */
    private boolean continues(EffectRows rows, int count, int i) {
      if (count == 0) {
        return true;
      }
      int first = rows.first[members[0]];
      int slots = rows.first[members[0] + 1] - first;
      boolean same = rows.first[i + 1] - rows.first[i] == slots;
      for (int slot = 0; same && count > 1 && slot < slots; slot++) {
        int start = rows.parameter[first + slot];
        int stride = rows.parameter[rows.first[members[1]] + slot] - start;
        same = rows.parameter[rows.first[i] + slot] == start + count * stride;
      }
      return same;
    }

    private void addGroup(DesignEquations equations, int[] knots, EffectRows rows, int count) {
      if (count == 0) {
        return;
      }
      int first = rows.first[members[0]];
      int slots = rows.first[members[0] + 1] - first;
      reserve(HEAD + 2 * slots, GEOMETRY + 2 * (count + slots));
      layout[layoutSize++] = count;
      layout[layoutSize++] = slots;
      layout[layoutSize++] = knots[members[0]];

      double total = Double.MIN_NORMAL;
      double centre = 0;
      for (int n = 0; n < count; n++) {
        position[n] = equations.fraction[members[n]] + (knots[members[n]] - knots[members[0]]);
        total += equations.weight[members[n]];
        centre += equations.weight[members[n]] * position[n];
      }
      centre /= total;
      SourceBlock source = equations.source();
      for (double[] column :
          new double[][] {source.east(), source.north(), source.parallaxFactor(), source.years()}) {
        double sum = 0;
        for (int n = 0; n < count; n++) {
          sum += equations.weight[members[n]] * column[members[n]];
        }
        values[valueSize++] = (float) (sum / total);
      }
      values[valueSize++] = (float) centre;
      double spread = 1e-9 * total;
      for (int n = 0; n < count; n++) {
        spread += equations.weight[members[n]] * (position[n] - centre) * (position[n] - centre);
        values[valueSize++] = (float) equations.weight[members[n]];
        values[valueSize++] = (float) position[n];
      }
      for (int slot = 0; slot < slots; slot++) {
        int start = rows.parameter[first + slot];
        layout[layoutSize++] = start;
        layout[layoutSize++] =
            count > 1 ? rows.parameter[rows.first[members[1]] + slot] - start : 0;
        double sum = 0;
        double moment = 0;
        for (int n = 0; n < count; n++) {
          double weighted =
              equations.weight[members[n]] * rows.shiftUas[rows.first[members[n]] + slot];
          sum += weighted;
          moment += weighted * (position[n] - centre);
        }
        values[valueSize++] = (float) (sum / total);
        values[valueSize++] = (float) (moment / spread);
      }
      groups++;
    }

    private void reserve(int moreLayout, int moreValues) {
      if (layoutSize + moreLayout > layout.length) {
        layout = Arrays.copyOf(layout, 2 * (layoutSize + moreLayout));
      }
      if (valueSize + moreValues > values.length) {
        values = Arrays.copyOf(values, 2 * (valueSize + moreValues));
      }
    }
  }
}
