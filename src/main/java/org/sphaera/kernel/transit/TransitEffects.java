package org.sphaera.kernel.transit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.sphaera.effects.EffectRows;
import org.sphaera.kernel.DesignEquations;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.Detector;

/**
 * The terms that fitted effects add to the {@link TransitOperator}.
 *
 * <p>A calibration differs from CCD to CCD, so its products with the attitude cannot be summed over
 * a transit beforehand. They are kept in groups of consecutive measurements of one kind. Within a
 * group the n-th partial of each measurement forms a "slot": its parameter advances by a fixed
 * stride, and its value is a straight line in time.
 *
 * <p>The geometry is a straight line too. Where effects, attitude and parallax nearly cancel, an
 * operator with only a transit's mean geometry would be off by per cents of what is left.
 *
 * @param firstGroup of each source, and the total at the end
 * @param layout per group: measurements, slots, first knot, then each slot's parameter and stride
 * @param values per group: the means of east, north and parallax factor, and their slopes; the
 *     years; the mean position; each measurement's weight and position, in knot intervals from the
 *     first knot; each slot's mean and slope
 */
public record TransitEffects(int[] firstGroup, int[] layout, float[] values) {
  static final int HEAD = 3;

  // A group's first values; the means are at 0.
  static final int SLOPES = 3;
  static final int YEARS = 6;
  static final int CENTRE = 7;
  static final int GEOMETRY = 8;

  /** Condenses the effects' rows, transit by transit. */
  static final class Builder {
    private final int[] firstGroup;
    private int[] layout = new int[64];
    private float[] values = new float[64];
    private int[] members = new int[16];
    private double[] position = new double[16];
    private double[] weight = new double[16];

    // The open group's weight, and the mean and second moment of its positions.
    private double total;
    private double centre;
    private double spread;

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
        weight = new double[to - from];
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

      setMoments(equations, knots, count);
      SourceBlock source = equations.source();
      double[][] columns = {source.east(), source.north(), source.parallaxFactor()};
      for (int j = 0; j < columns.length; j++) {
        double[] column = columns[j];
        fitLine(count, i -> column[i], valueSize + j, valueSize + SLOPES + j);
      }
      values[valueSize + YEARS] = (float) source.years()[members[count / 2]];
      values[valueSize + CENTRE] = (float) centre;
      valueSize += GEOMETRY;
      for (int n = 0; n < count; n++) {
        values[valueSize++] = (float) weight[n];
        // Rounding must not carry a measurement into the next interval.
        float end = Math.nextDown((float) (knots[members[n]] - knots[members[0]] + 1));
        values[valueSize++] = Math.min((float) position[n], end);
      }
      for (int slot = 0; slot < slots; slot++, valueSize += 2) {
        int entry = slot;
        int start = rows.parameter[first + slot];
        layout[layoutSize++] = start;
        layout[layoutSize++] =
            count > 1 ? rows.parameter[rows.first[members[1]] + slot] - start : 0;
        fitLine(count, i -> rows.shiftUas[rows.first[i] + entry], valueSize, valueSize + 1);
      }
      groups++;
    }

    private void setMoments(DesignEquations equations, int[] knots, int count) {
      total = Double.MIN_NORMAL;
      centre = 0;
      for (int n = 0; n < count; n++) {
        weight[n] = equations.weight[members[n]];
        position[n] = equations.fraction[members[n]] + (knots[members[n]] - knots[members[0]]);
        total += weight[n];
        centre += weight[n] * position[n];
      }
      centre /= total;
      spread = 1e-9 * total;
      for (int n = 0; n < count; n++) {
        spread += weight[n] * (position[n] - centre) * (position[n] - centre);
      }
    }

    /** Stores the weighted mean and slope of a quantity, which is given by measurement. */
    private void fitLine(int count, IntToDoubleFunction quantity, int meanAt, int slopeAt) {
      double sum = 0;
      double moment = 0;
      for (int n = 0; n < count; n++) {
        double weighted = weight[n] * quantity.applyAsDouble(members[n]);
        sum += weighted;
        moment += weighted * (position[n] - centre);
      }
      values[meanAt] = (float) (sum / total);
      values[slopeAt] = (float) (moment / spread);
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
