package org.sphaera.kernel.pass;

import static org.sphaera.kernel.attitude.AttitudeBlock.BLOCK;
import static org.sphaera.kernel.attitude.AttitudeBlock.PER_KNOT;
import static org.sphaera.mission.KnotGrid.ORDER;
import static org.sphaera.mission.numeric.Fma.fma;

import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.numeric.TimeSegments;

/**
 * Adds one source's part of A'W A.
 *
 * <p>A row of A is (north p - east q) times four B-splines. So within a knot interval, the block
 * between the knots j and k is a sum of the three matrices p p', p q' + q p' and q q', each with
 * the factor sum(w B_j B_k g), where g is north^2, -north east or east^2.
 */
final class AttitudeNormalSums {
  private static final int PAIRS = ORDER * (ORDER + 1) / 2;

  /** Where the block of each pair of knots lies, from the interval's first knot. */
  private static final int[] PLACE =
      IntStream.range(0, ORDER)
          .flatMap(
              j -> IntStream.range(0, ORDER - j).map(distance -> PER_KNOT * j + BLOCK * distance))
          .toArray();

  private AttitudeNormalSums() {}

  /**
   * Adds to the local array {@code out} unless that is empty, and shows the sums of each interval,
   * by its number, to a visitor.
   */
  static void add(DesignEquations rows, double[] out, ObjIntConsumer<double[]> visitor) {
    TimeSegments runs = rows.intervals;
    Vec3 p = rows.triad().p();
    Vec3 q = rows.triad().q();
    double[] east = rows.east();
    double[] north = rows.north();
    double[] products = new double[3 * PAIRS];
    for (int run = 0; run < runs.count; run++) {
      sumPairs(rows, runs.first[run], runs.first[run + 1], north, north, products, 0);
      sumPairs(rows, runs.first[run], runs.first[run + 1], north, east, products, PAIRS);
      sumPairs(rows, runs.first[run], runs.first[run + 1], east, east, products, 2 * PAIRS);
      visitor.accept(products, run);
      int first = PER_KNOT * runs.cell[run];
      for (int pair = 0; pair < PAIRS && out.length > 0; pair++) {
        // The block is p a' + q b', and p has no z component.
        double pp = products[pair];
        double pq = products[PAIRS + pair];
        double qq = products[2 * PAIRS + pair];
        double ax = pp * p.x() - pq * q.x();
        double ay = pp * p.y() - pq * q.y();
        double bx = qq * q.x() - pq * p.x();
        double by = qq * q.y() - pq * p.y();
        int at = first + PLACE[pair];
        out[at] += ax * p.x() + bx * q.x();
        out[at + 1] += ax * p.y() + bx * q.y();
        out[at + 2] += bx * q.z();
        out[at + 3] += ay * p.y() + by * q.y();
        out[at + 4] += by * q.z();
        out[at + 5] += qq * q.z() * q.z();
      }
    }
  }

  /** Writes sum(w B_j B_k a b) for the ten pairs of knots. The sums stay in registers. */
  private static void sumPairs(
      DesignEquations rows, int from, int to, double[] a, double[] b, double[] out, int at) {
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    double s22 = 0;
    double s23 = 0;
    double s33 = 0;
    int i = from;
    do {
      double u = rows.fraction[i];
      double b0 = KnotGrid.outer(u);
      double b1 = KnotGrid.inner(u);
      double b3 = u * u * u * (1.0 / 6);
      double b2 = 1 - b0 - b1 - b3;
      double g = rows.weight[i] * a[i] * b[i];
      double g0 = g * b0;
      double g1 = g * b1;
      double g2 = g * b2;
      s00 = fma(g0, b0, s00);
      s01 = fma(g0, b1, s01);
      s02 = fma(g0, b2, s02);
      s03 = fma(g0, b3, s03);
      s11 = fma(g1, b1, s11);
      s12 = fma(g1, b2, s12);
      s13 = fma(g1, b3, s13);
      s22 = fma(g2, b2, s22);
      s23 = fma(g2, b3, s23);
      s33 = fma(g * b3, b3, s33);
    } while (++i != to);
    out[at] = s00;
    out[at + 1] = s01;
    out[at + 2] = s02;
    out[at + 3] = s03;
    out[at + 4] = s11;
    out[at + 5] = s12;
    out[at + 6] = s13;
    out[at + 7] = s22;
    out[at + 8] = s23;
    out[at + 9] = s33;
  }
}
