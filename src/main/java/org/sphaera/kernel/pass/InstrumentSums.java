package org.sphaera.kernel.pass;

import static org.sphaera.mission.numeric.Fma.fma;

import org.sphaera.astrometry.Triad;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.mission.numeric.TimeSegments;

/** A shard's contribution to a right-hand side of the instrument: A'W h, in local knot order. */
public record InstrumentSums(double[] attitude, double[] effects) {
  /** No sums, for a pass that does not need them. */
  public static final InstrumentSums NONE = new InstrumentSums(new double[0], new double[0]);

  private static final double SIXTH = 1.0 / 6;

  public static InstrumentSums zero(Problem problem, Shard shard) {
    return new InstrumentSums(
        new double[3 * shard.knots().capacity()], new double[problem.effects().size()]);
  }

  public void add(DesignEquations equations, double[] h) {
    addToAttitude(equations, h);
    equations.effects().addTransposed(equations.weight, h, effects);
  }

  public void addToAttitude(DesignEquations equations, double[] h) {
    TimeSegments runs = equations.intervals;
    Triad triad = equations.triad();
    double[] east = equations.east();
    double[] north = equations.north();
    for (int run = 0; run < runs.count; run++) {
      // The right-hand sides along p and q, summed with the powers 0 to 3 of the fraction.
      double p0 = 0;
      double p1 = 0;
      double p2 = 0;
      double p3 = 0;
      double q0 = 0;
      double q1 = 0;
      double q2 = 0;
      double q3 = 0;
      int i = runs.first[run];
      int end = runs.first[run + 1];
      do {
        double weighted = equations.weight[i] * h[i];
        double p = weighted * north[i];
        double q = -weighted * east[i];
        double u = equations.fraction[i];
        double uu = u * u;
        double uuu = uu * u;
        p0 += p;
        p1 = fma(p, u, p1);
        p2 = fma(p, uu, p2);
        p3 = fma(p, uuu, p3);
        q0 += q;
        q1 = fma(q, u, q1);
        q2 = fma(q, uu, q2);
        q3 = fma(q, uuu, q3);
      } while (++i != end);
      int at = 3 * runs.cell[run];
      addAtKnot(triad, at, (p0 - p3) * SIXTH + (p2 - p1) / 2, (q0 - q3) * SIXTH + (q2 - q1) / 2);
      addAtKnot(triad, at + 3, p0 * (4 * SIXTH) - p2 + p3 / 2, q0 * (4 * SIXTH) - q2 + q3 / 2);
      addAtKnot(triad, at + 6, p0 * SIXTH + (p1 + p2 - p3) / 2, q0 * SIXTH + (q1 + q2 - q3) / 2);
      addAtKnot(triad, at + 9, p3 * SIXTH, q3 * SIXTH);
    }
  }

  /** The triad's p has no z component. */
  private void addAtKnot(Triad triad, int at, double alongP, double alongQ) {
    attitude[at] += alongP * triad.p().x() + alongQ * triad.q().x();
    attitude[at + 1] += alongP * triad.p().y() + alongQ * triad.q().y();
    attitude[at + 2] += alongQ * triad.q().z();
  }
}
