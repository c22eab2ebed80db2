package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.LinearModel.ACROSS;
import static org.sphaera.kernel.operator.LinearModel.PARABOLA;
import static org.sphaera.kernel.operator.LinearModel.PER_INTERVAL;
import static org.sphaera.kernel.operator.TransitOperator.SPAN;
import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sphaera.effects.EffectRows;
import org.sphaera.kernel.operator.LinearModel.CellTerms;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;

/** Packs the design equations of a shard's sources, in order, into a {@link LinearModel}. */
public final class LinearModelBuilder {
  /** A transit shorter than this, in knot intervals, is taken for one instant. */
  private static final double SHORTEST = 0.005;

  private final int[] firstMeasurement;
  private final char[] position;
  private final float[] formalWeight;

  private final RowList along;
  private final RowList across;
  private final List<CellList> cells = new ArrayList<>();
  private final List<EffectRows.Term> smooth = new ArrayList<>();
  private int[] members = new int[0];
  private float[] turn;

  /**
   * A builder for so many sources and measurements, of which so many are across scan. With {@code
   * formal} weights in the equations, it keeps those too.
   */
  public LinearModelBuilder(int sources, int measurements, int acrossScan, boolean formal) {
    firstMeasurement = new int[sources + 1];
    position = new char[measurements];
    formalWeight = new float[formal ? measurements : 0];

    turn = new float[LinearModel.TURN * acrossScan];
    along = new RowList(sources, acrossScan);
    across = new RowList(sources, acrossScan);
  }

  public void add(int source, DesignEquations equations) {
    add(source, equations, true);
  }

  /** Likewise, perhaps for a model without the effects. */
  public void add(int source, DesignEquations equations, boolean withEffects) {
    if (withEffects) {
      addTerms(
          equations.effects().terms(), firstMeasurement[source], equations.observations().count);
    }
    int count = equations.observations().count;
    int first = firstMeasurement[source];
    members = members.length < count ? new int[2 * count] : members;

    for (int i = 0; i < count && formalWeight.length > 0; i++) {
      formalWeight[first + i] = (float) equations.weight[i];
    }
    int[] knots = equations.knots();
    for (int from = 0; from < count; ) {
      from = addTransit(equations, knots, from, first);
    }
    firstMeasurement[source + 1] = first + count;
    along.first[source + 1] = along.count;
    across.first[source + 1] = across.count;
  }

  public LinearModel build() {
    return new LinearModel(
        firstMeasurement,
        along.build(),
        across.build(),
        Arrays.copyOf(turn, LinearModel.TURN * along.count),
        position,
        smooth.stream().mapToInt(EffectRows.Term::offset).toArray(),
        cells.stream().map(CellList::build).toList(),
        formalWeight);
  }

  /** Adds the measurements from {@code from} on that one row can hold, and returns their end. */
  private int addTransit(DesignEquations equations, int[] knots, int from, int first) {
    Observations observations = equations.observations();
    SourceBlock block = equations.source();
    int field = Detector.field(observations.detector[from]);
    // Between knots that lie far apart, a field may come round again.
    long latest = observations.time[from] + equations.problem().halfTurn();
    int size = 0;
    int to = from;
    for (;
        to < observations.count
            && Detector.field(observations.detector[to]) == field
            && knots[to] - knots[from] <= SPAN - ORDER
            && observations.time[to] < latest;
        to++) {
      if (Detector.acrossScan(observations.detector[to])) {
        position[first + to] =
            (char) (ACROSS + (int) (equations.fraction[to] * PER_INTERVAL + 0.5));
        across.add(first + to, knots[to], block, new int[] {to}, 1);
        for (EffectRows.Term term : smooth) {
          across.addSmooth(term.shiftUas()[to]);
        }
      } else {
        position[first + to] =
            (char) (int) ((knots[to] - knots[from] + equations.fraction[to]) * PER_INTERVAL + 0.5);
        members[size++] = to;
      }
    }
    addTurn(block, first, size);
    along.add(first + to, knots[from], block, members, size);
    addParabolas(first, size);
    return to;
  }

  private void addTurn(SourceBlock block, int first, int size) {
    int at = LinearModel.TURN * along.count;
    turn = at < turn.length ? turn : Arrays.copyOf(turn, 2 * at + LinearModel.TURN);
    int a = members[0];
    int c = members[Math.max(0, size - 1)];
    double length =
        size == 0 ? 0 : (position[first + c] - position[first + a]) * (1.0 / PER_INTERVAL);
    if (length > SHORTEST) {
      int sum = 0;
      for (int n = 0; n < size; n++) {
        sum += position[first + members[n]];
      }
      turn[at] = (float) sum / (size * PER_INTERVAL);
      turn[at + 1] = (float) ((block.east()[c] - block.east()[a]) / length);
      turn[at + 2] = (float) ((block.north()[c] - block.north()[a]) / length);
      turn[at + 3] = (float) ((block.parallaxFactor()[c] - block.parallaxFactor()[a]) / length);
    }
  }

  /** Each smooth term's parabola through the transit's first, middle and last AL measurement. */
  private void addParabolas(int first, int size) {
    int a = members[0];
    int b = members[size / 2];
    int c = members[Math.max(0, size - 1)];
    double ua = size == 0 ? 0 : position[first + a] * (1.0 / PER_INTERVAL);
    double ub = size == 0 ? 0 : position[first + b] * (1.0 / PER_INTERVAL);
    double uc = size == 0 ? 0 : position[first + c] * (1.0 / PER_INTERVAL);
    // Over less than a twentieth of an interval, the rounding of the positions would show.
    double overAc = uc - ua > SHORTEST ? 1 / (uc - ua) : 0;
    boolean curved = ub - ua > 0.05 && uc - ub > 0.05;
    double overAb = curved ? 1 / (ub - ua) : 0;
    double overBc = curved ? 1 / (uc - ub) : 0;
    for (EffectRows.Term term : smooth) {
      double[] y = term.shiftUas();
      double start = size == 0 ? 0 : y[a];
      double slope = size == 0 ? 0 : (y[c] - y[a]) * overAc;
      double curve = curved ? ((y[c] - y[b]) * overBc - (y[b] - y[a]) * overAb) * overAc : 0;
      along.addSmooth(start - slope * ua + curve * ua * uc);
      along.addSmooth(slope - curve * (ua + uc));
      along.addSmooth(curve);
    }
  }

  private void addTerms(List<EffectRows.Term> terms, int first, int count) {
    smooth.clear();
    int list = 0;
    for (int from = 0, to = 0; from < terms.size(); from = to) {
      int[] cell = terms.get(from).cell();
      to++;
      if (cell == null) {
        smooth.add(terms.get(from));
        continue;
      }
      while (to < terms.size() && to - from < CellTerms.TERMS && terms.get(to).cell() == cell) {
        to++;
      }
      if (list == cells.size()) {
        cells.add(new CellList(position.length, to - from));
      }
      cells.get(list++).add(terms.subList(from, to), first, count);
    }
  }

  /** Rows that grow. */
  private static final class RowList {
    final int[] first;
    int count;
    private int[] index;
    private int[] knot;
    private float[] east;
    private float[] north;
    private float[] parallaxFactor;
    private float[] years;
    private float[] smooth = new float[0];
    private int smoothCount;

    RowList(int sources, int expected) {
      first = new int[sources + 1];
      index = new int[expected];
      knot = new int[expected];
      east = new float[expected];
      north = new float[expected];
      parallaxFactor = new float[expected];
      years = new float[expected];
    }

    /** Adds a row with the mean geometry of some measurements. */
    void add(int rowIndex, int firstKnot, SourceBlock block, int[] members, int size) {
      if (count == index.length) {
        resize(2 * count + 64);
      }
      double sumEast = 0;
      double sumNorth = 0;
      double sumFactor = 0;
      double sumYears = 0;
      for (int n = 0; n < size; n++) {
        sumEast += block.east()[members[n]];
        sumNorth += block.north()[members[n]];
        sumFactor += block.parallaxFactor()[members[n]];
        sumYears += block.years()[members[n]];
      }
      double share = 1.0 / Math.max(1, size);
      index[count] = rowIndex;
      knot[count] = firstKnot;
      east[count] = (float) (sumEast * share);
      north[count] = (float) (sumNorth * share);
      parallaxFactor[count] = (float) (sumFactor * share);
      years[count++] = (float) (sumYears * share);
    }

    void addSmooth(double value) {
      if (smoothCount == smooth.length) {
        smooth = Arrays.copyOf(smooth, Math.max(2 * smoothCount, PARABOLA * index.length));
      }
      smooth[smoothCount++] = (float) value;
    }

    LinearModel.Rows build() {
      resize(count);
      return new LinearModel.Rows(
          first,
          index,
          knot,
          east,
          north,
          parallaxFactor,
          years,
          Arrays.copyOf(smooth, smoothCount));
    }

    private void resize(int size) {
      if (size != index.length) {
        index = Arrays.copyOf(index, size);
        knot = Arrays.copyOf(knot, size);
        east = Arrays.copyOf(east, size);
        north = Arrays.copyOf(north, size);
        parallaxFactor = Arrays.copyOf(parallaxFactor, size);
        years = Arrays.copyOf(years, size);
      }
    }
  }

  /** Terms that wait as floats until their largest values, and so their units, are known. */
  private static final class CellList {
    private final int[] parameter;
    private final float[][] values;

    CellList(int measurements, int terms) {
      parameter = new int[measurements];
      values = new float[terms][measurements];
    }

    void add(List<EffectRows.Term> terms, int first, int count) {
      EffectRows.Term leading = terms.get(0);
      for (int i = 0; i < count; i++) {
        parameter[first + i] = leading.parameter(i);
      }
      for (int k = 0; k < values.length; k++) {
        double[] shift = terms.get(k).shiftUas();
        float[] kept = values[k];
        for (int i = 0; i < count; i++) {
          kept[first + i] = (float) shift[i];
        }
      }
    }

    CellTerms build() {
      long[] packed = new long[parameter.length];
      double[] unit = new double[CellTerms.TERMS];
      for (int k = 0; k < values.length; k++) {
        float largest = Float.MIN_NORMAL;
        for (float value : values[k]) {
          largest = Math.max(largest, Math.abs(value));
        }
        unit[k] = (double) largest / Short.MAX_VALUE;
        double perUnit = 1 / unit[k];
        float[] kept = values[k];
        int shift = Short.SIZE * k;
        for (int i = 0; i < packed.length; i++) {
          packed[i] |= ((long) Math.rint(kept[i] * perUnit) & 0xffff) << shift;
        }
      }
      return new CellTerms(parameter, packed, unit);
    }
  }
}
