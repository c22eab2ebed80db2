package org.sphaera.kernel;

import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.List;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.calibration.CoarseNormals;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.TimeSegments;

/**
 * A shard's contribution to the instrument's normal matrix.
 *
 * @param attitude {@link #PER_KNOT} values a knot: its 3 x 3 blocks with itself and the next three
 *     knots. Each block is symmetric, and is stored as xx, xy, xz, yy, yz, zz.
 * @param effects the diagonal
 * @param coarse the columns of the {@link CoarseSpace}, and their products with each other
 */
public record InstrumentNormals(double[] attitude, double[] effects, CoarseNormals coarse) {
  public static final int BLOCK = 6;
  public static final int PER_KNOT = ORDER * BLOCK;

  /** No normals, for a pass that reuses them. */
  public static final InstrumentNormals NONE =
      new InstrumentNormals(
          new double[0],
          new double[0],
          new CoarseNormals(new Effects(List.of()), new CoarseSpace(0, false), 0));

  /** Scratch values a measurement: its weighted pp, pq and qq, and its B-splines. */
  private static final int TERMS = 3 + ORDER;

  static InstrumentNormals zero(Model model, Shard shard) {
    int knots = shard.knots().capacity();
    return new InstrumentNormals(
        new double[PER_KNOT * knots],
        new double[model.effects().size()],
        new CoarseNormals(model.effects(), model.coarseSpace(), knots));
  }

  void add(DesignEquations equations) {
    int count = equations.observations().count;
    TimeSegments runs = equations.intervals;
    Triad triad = equations.triad();
    // A row is a sum of p and q, so every block is a sum of these three matrices.
    double[] pp = product(triad.p(), triad.p().times(0.5));
    double[] pq = product(triad.p(), triad.q());
    double[] qq = product(triad.q(), triad.q().times(0.5));
    double[] terms = new double[0];
    for (int run = 0; run < runs.count; run++) {
      int size = TERMS * (runs.first[run + 1] - runs.first[run]);
      terms = size > terms.length ? new double[2 * size] : terms;
      setTerms(equations, runs.first[run], size, terms);
      for (int j = 0; j < ORDER; j++) {
        addBlocks(terms, size, j, PER_KNOT * (runs.cell[run] + j), pp, pq, qq);
      }
    }
    EffectRows rows = equations.effects();
    for (int i = 0; rows != null && i < count; i++) {
      for (int entry = rows.first[i]; entry < rows.first[i + 1]; entry++) {
        effects[rows.parameter[entry]] +=
            equations.weight[i] * rows.shiftUas[entry] * rows.shiftUas[entry];
      }
    }
    coarse.add(equations);
  }

  private static void setTerms(DesignEquations equations, int first, int size, double[] terms) {
    int i = first;
    int at = 0;
    do {
      double p = equations.north()[i];
      double q = -equations.east()[i];
      terms[at] = equations.weight[i] * p * p;
      terms[at + 1] = equations.weight[i] * p * q;
      terms[at + 2] = equations.weight[i] * q * q;
      KnotGrid.basis(equations.fraction[i++], terms, at + 3);
    } while ((at += TERMS) != size);
  }

  /** Adds the blocks between a run's knot {@code j} and those from it on. */
  private void addBlocks(
      double[] terms, int size, int j, int first, double[] pp, double[] pq, double[] qq) {
    for (int k = j, out = first; k < ORDER; k++, out += BLOCK) {
      double ofPp = 0;
      double ofPq = 0;
      double ofQq = 0;
      int at = 0;
      do {
        double b = terms[at + 3 + j] * terms[at + 3 + k];
        ofPp = Math.fma(b, terms[at], ofPp);
        ofPq = Math.fma(b, terms[at + 1], ofPq);
        ofQq = Math.fma(b, terms[at + 2], ofQq);
      } while ((at += TERMS) != size);
      for (int e = 0; e < BLOCK; e++) {
        attitude[out + e] += ofPp * pp[e] + ofPq * pq[e] + ofQq * qq[e];
      }
    }
  }

  /** The block a b' + b a'. */
  private static double[] product(Vec3 a, Vec3 b) {
    return new double[] {
      2 * a.x() * b.x(),
      a.x() * b.y() + a.y() * b.x(),
      a.x() * b.z() + a.z() * b.x(),
      2 * a.y() * b.y(),
      a.y() * b.z() + a.z() * b.y(),
      2 * a.z() * b.z()
    };
  }
}
