package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.Arrays;
import org.sphaera.algebra.BlockSums;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.KnotGrid;

/**
 * One source's part of L = A'W S, knot by knot. Most of it follows from the sums for the band: the
 * B-splines add up to one, and with each knot's time as its factor they add up to the time.
 */
final class SourceCoupling {
  /** For each knot: the sums of w B times nn, ne, ee; the same times the years; and nf, ef. */
  private static final int WIDTH = 8;

  /** Where the sum for two knots of an interval lies among the ten pairs. */
  private static final int[] PAIR = {0, 1, 2, 3, 1, 4, 5, 6, 2, 5, 7, 8, 3, 6, 8, 9};

  private final double intervalYears;
  private int[] knots = new int[256];
  private double[] sums = new double[WIDTH * knots.length];
  private int count;

  SourceCoupling(KnotGrid grid) {
    intervalYears = (double) grid.spacing() / Tcb.YEAR;
  }

  void clear() {
    Arrays.fill(sums, 0, WIDTH * count, 0);
    count = 0;
  }

  /**
   * Adds the measurements of an interval, given the ten sums of w B_j B_k for each of nn, ne and
   * ee.
   */
  void add(DesignEquations equations, int run, double[] products) {
    int at = WIDTH * enter(equations.intervals.cell[run]);
    int from = equations.intervals.first[run];
    SourceBlock rows = equations.source();
    double start = rows.years()[from] - (1 + equations.fraction[from]) * intervalYears;
    for (int k = 0; k < ORDER; k++) {
      for (int kind = 0; kind < 3; kind++) {
        double b0 = products[10 * kind + PAIR[4 * k]];
        double b1 = products[10 * kind + PAIR[4 * k + 1]];
        double b2 = products[10 * kind + PAIR[4 * k + 2]];
        double b3 = products[10 * kind + PAIR[4 * k + 3]];
        double sum = (b0 + b1) + (b2 + b3);
        sums[at + WIDTH * k + kind] += sum;
        sums[at + WIDTH * k + 3 + kind] += start * sum + intervalYears * (b1 + 2 * b2 + 3 * b3);
      }
    }
    for (int i = from; i < equations.intervals.first[run + 1]; i++) {
      double u = equations.fraction[i];
      double b0 = KnotGrid.outer(u);
      double b1 = KnotGrid.inner(u);
      double b3 = u * u * u * (1.0 / 6);
      double b2 = 1 - b0 - b1 - b3;
      double north = equations.weight[i] * rows.parallaxFactor()[i] * rows.north()[i];
      double east = equations.weight[i] * rows.parallaxFactor()[i] * rows.east()[i];
      sums[at + 6] += b0 * north;
      sums[at + 7] += b0 * east;
      sums[at + WIDTH + 6] += b1 * north;
      sums[at + WIDTH + 7] += b1 * east;
      sums[at + 2 * WIDTH + 6] += b2 * north;
      sums[at + 2 * WIDTH + 7] += b2 * east;
      sums[at + 3 * WIDTH + 6] += b3 * north;
      sums[at + 3 * WIDTH + 7] += b3 * east;
    }
  }

  /**
   * Lists an interval's four knots, of which the last interval may have had some, and returns the
   * first one's place.
   */
  private int enter(int first) {
    int place = count == 0 ? 0 : count - Math.max(0, knots[count - 1] + 1 - first);
    if (place + ORDER > knots.length) {
      knots = Arrays.copyOf(knots, 2 * knots.length);
      sums = Arrays.copyOf(sums, 2 * sums.length);
    }
    for (; count < place + ORDER; count++) {
      knots[count] = first + count - place;
    }
    return place;
  }

  /** Adds L Z to the blocks of each local knot and a cell, for a 5 x 5 pattern Z. */
  void addTo(BlockSums columns, int cell, double[] z, Triad triad) {
    Vec3 p = triad.p();
    Vec3 q = triad.q();
    for (int n = 0, s = 0; n < count; n++, s += WIDTH) {
      int at = columns.place(knots[n], cell);
      double[] out = columns.values();
      for (int j = 0; j < PARAMETERS; j++, at += 3) {
        double north =
            sums[s + 1] * z[j]
                + sums[s] * z[5 + j]
                + sums[s + 6] * z[10 + j]
                + sums[s + 4] * z[15 + j]
                + sums[s + 3] * z[20 + j];
        double east =
            sums[s + 2] * z[j]
                + sums[s + 1] * z[5 + j]
                + sums[s + 7] * z[10 + j]
                + sums[s + 5] * z[15 + j]
                + sums[s + 4] * z[20 + j];
        out[at] += north * p.x() - east * q.x();
        out[at + 1] += north * p.y() - east * q.y();
        out[at + 2] -= east * q.z();
      }
    }
  }
}
