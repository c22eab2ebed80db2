package org.sphaera.kernel;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.Arrays;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;

/**
 * The cheap stand-in for Algorithm 2, with one row a transit.
 *
 * <p>If the attitude moves by d from where an exact pass gave the residual r0, the sources follow
 * by s and the residual becomes r:
 *
 * <pre>  s = -inverse(N_s) L' d      r = r0 - N_a d - L s      L = A'W S</pre>
 *
 * <p>The two normal matrices are exact. In L alone, the geometry of a transit is replaced by its
 * weighted mean, so that its CCDs differ only in their B-splines, which are summed beforehand.
 *
 * @param firstRow of each source, and the total at the end; only primary sources have rows
 * @param knot the first of each row's knots, in the shard's local arrays
 * @param rows {@link #WIDTH} values a row
 * @param effects the terms that fitted effects add
 */
public record TransitOperator(int[] firstRow, int[] knot, float[] rows, TransitEffects effects) {
  /** A transit is a little longer than a knot interval, so it depends on up to six knots. */
  private static final int SPAN = 6;

  // The years, then for AL and for AC: east, north, parallax factor, and weighted B-splines.
  private static final int AL = 1;
  private static final int AC = AL + 3 + SPAN;
  private static final int WIDTH = AC + 3 + ORDER;

  /** Writes the sources' response to a move of the instrument, and returns -L s and the like. */
  public InstrumentSums apply(
      Model model,
      Shard shard,
      SourceFactors factors,
      DesignEquations.Instrument move,
      double[] response) {
    InstrumentSums sums = InstrumentSums.zero(model, shard);
    TransitEffects.Pass withEffects = new TransitEffects.Pass(effects, move, sums);
    double[] pull = new double[PARAMETERS];
    double[] s = new double[PARAMETERS];
    for (int source = 0; source < shard.size(); source++) {
      if (firstRow[source] < firstRow[source + 1]) {
        Triad triad = shard.triads()[source];
        gather(source, triad, move.attitude(), pull);
        withEffects.gather(source, triad, pull);
        factors.solve(source, pull, s);
        System.arraycopy(s, 0, response, PARAMETERS * source, PARAMETERS);
        scatter(source, triad, s, sums.attitude());
        withEffects.scatter(source, s);
      }
    }
    return sums;
  }

  /** Writes -L' d. */
  private void gather(int source, Triad triad, double[] d, double[] out) {
    Vec3 p = triad.p();
    Vec3 q = triad.q();
    float[] v = rows;
    double east = 0;
    double north = 0;
    double parallax = 0;
    double eastDrift = 0;
    double northDrift = 0;
    for (int row = firstRow[source]; row < firstRow[source + 1]; row++) {
      int at = WIDTH * row;
      int k = 3 * knot[row];
      double alP = 0;
      double alQ = 0;
      double acP = 0;
      double acQ = 0;
      for (int j = 0; j < SPAN; j++) {
        double x = d[k + 3 * j];
        double y = d[k + 3 * j + 1];
        double alongP = p.x() * x + p.y() * y;
        double alongQ = q.x() * x + q.y() * y + q.z() * d[k + 3 * j + 2];
        alP += v[at + AL + 3 + j] * alongP;
        alQ += v[at + AL + 3 + j] * alongQ;
        if (j < ORDER) {
          acP += v[at + AC + 3 + j] * alongP;
          acQ += v[at + AC + 3 + j] * alongQ;
        }
      }
      double al = v[at + AL] * alQ - v[at + AL + 1] * alP;
      double ac = v[at + AC] * acQ - v[at + AC + 1] * acP;
      double e = al * v[at + AL] + ac * v[at + AC];
      double n = al * v[at + AL + 1] + ac * v[at + AC + 1];
      east += e;
      north += n;
      parallax += al * v[at + AL + 2] + ac * v[at + AC + 2];
      eastDrift += e * v[at];
      northDrift += n * v[at];
    }
    out[0] = east;
    out[1] = north;
    out[2] = parallax;
    out[3] = eastDrift;
    out[4] = northDrift;
  }

  /** Adds -L s. */
  private void scatter(int source, Triad triad, double[] s, double[] out) {
    Vec3 p = triad.p();
    Vec3 q = triad.q();
    float[] v = rows;
    for (int row = firstRow[source]; row < firstRow[source + 1]; row++) {
      int at = WIDTH * row;
      int k = 3 * knot[row];
      double east = s[0] + s[3] * v[at];
      double north = s[1] + s[4] * v[at];
      double al = v[at + AL] * east + v[at + AL + 1] * north + v[at + AL + 2] * s[2];
      double ac = v[at + AC] * east + v[at + AC + 1] * north + v[at + AC + 2] * s[2];
      Vec3 along = q.times(al * v[at + AL]).minus(p.times(al * v[at + AL + 1]));
      Vec3 across = q.times(ac * v[at + AC]).minus(p.times(ac * v[at + AC + 1]));
      for (int j = 0; j < SPAN; j++) {
        double a = v[at + AL + 3 + j];
        double c = j < ORDER ? v[at + AC + 3 + j] : 0;
        out[k + 3 * j] += a * along.x() + c * across.x();
        out[k + 3 * j + 1] += a * along.y() + c * across.y();
        out[k + 3 * j + 2] += a * along.z() + c * across.z();
      }
    }
  }

  /** Condenses the design equations of a shard's sources, which must come in order. */
  public static final class Builder {
    private final int[] firstRow;
    private final TransitEffects.Builder effects;
    private final double[] sums = new double[WIDTH];
    private int[] knot = new int[1024];
    private float[] rows = new float[WIDTH * knot.length];
    private int count;

    Builder(int sources) {
      firstRow = new int[sources + 1];
      effects = new TransitEffects.Builder(sources);
    }

    public TransitOperator build() {
      return new TransitOperator(
          firstRow,
          Arrays.copyOf(knot, count),
          Arrays.copyOf(rows, WIDTH * count),
          effects.build());
    }

    void add(int source, DesignEquations equations, boolean primary) {
      Observations observations = equations.observations();
      for (int from = 0; primary && from < observations.count; ) {
        int to = from + 1;
        while (to < observations.count && sameRow(equations, from, to)) {
          to++;
        }
        addRow(equations, from, to);
        effects.addTransit(equations, from, to);
        from = to;
      }
      firstRow[source + 1] = count;
      effects.endSource(source);
    }

    /** A row ends with its field of view, or where it would need more knots than it has. */
    private static boolean sameRow(DesignEquations equations, int first, int i) {
      Observations observations = equations.observations();
      int detector = observations.detector[i];
      int room = Detector.acrossScan(detector) ? 0 : SPAN - ORDER;
      return equations.knot[i] - equations.knot[first] <= room
          && Detector.following(detector) == Detector.following(observations.detector[first]);
    }

    private void addRow(DesignEquations equations, int from, int to) {
      SourceBlock source = equations.source();
      Arrays.fill(sums, 0);
      double alongWeight = 0;
      double acrossWeight = 0;
      for (int i = from; i < to; i++) {
        double weight = equations.weight[i];
        boolean across = Detector.acrossScan(equations.observations().detector[i]);
        alongWeight += across ? 0 : weight;
        acrossWeight += across ? weight : 0;
        int at = across ? AC : AL;
        sums[0] += weight * source.years()[i];
        sums[at] += weight * source.east()[i];
        sums[at + 1] += weight * source.north()[i];
        sums[at + 2] += weight * source.parallaxFactor()[i];
        at += 3 + equations.knot[i] - equations.knot[from];
        for (int j = 0; j < ORDER; j++) {
          sums[at + j] += weight * equations.basis[ORDER * i + j];
        }
      }
      average(0, 1, alongWeight + acrossWeight);
      average(AL, 3, alongWeight);
      average(AC, 3, acrossWeight);
      if (count == knot.length) {
        knot = Arrays.copyOf(knot, 4 * count);
        rows = Arrays.copyOf(rows, WIDTH * knot.length);
      }
      for (int j = 0; j < WIDTH; j++) {
        rows[WIDTH * count + j] = (float) sums[j];
      }
      knot[count++] = equations.knot[from];
    }

    private void average(int from, int size, double weight) {
      for (int j = from; j < from + size && weight > 0; j++) {
        sums[j] /= weight;
      }
    }
  }
}
