package org.sphaera.kernel.prior;

import java.util.BitSet;
import java.util.List;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.measure.Mission;

/**
 * The prior of a run whose reference is the archive's attitude. With z the spin axis at a knot and
 * x its rotation, there are three pseudo-observations:
 *
 * <pre>
 *   z.x = 0           within the prior, which the measurements may overrule
 *   x - z (z.x) = 0   firmly, because AL measurements cannot tell the other two axes
 * </pre>
 *
 * @param axes z at consecutive knots
 * @param alongWeight of z.x, 1 / uas^2
 * @param acrossWeight of the rest
 */
public record AlongScanPrior(double[] axes, double alongWeight, double acrossWeight)
    implements KnotPrior {

  /** Holds the other axes far below their effect on any measurement; firmer would cost digits. */
  private static final double ACROSS_UAS = 0.1;

  /** Stands for a prior of 0. A million stars move such a knot by under 1e-3 uas. */
  private static final double FIXED_UAS = 1e-3;

  /** The prior for the knots {@code from} up to {@code to}. */
  public static AlongScanPrior of(Mission mission, double priorUas, int from, int to) {
    double[] axes = new double[3 * (to - from)];
    for (int knot = from; knot < to; knot++) {
      Vec3 z = mission.reference().spinAxisNear(mission.knots().peak(knot));
      axes[3 * (knot - from)] = z.x();
      axes[3 * (knot - from) + 1] = z.y();
      axes[3 * (knot - from) + 2] = z.z();
    }
    double along = Math.max(priorUas, FIXED_UAS);
    double across = Math.min(along, ACROSS_UAS);
    return new AlongScanPrior(axes, 1 / (along * along), 1 / (across * across));
  }

  @Override
  public int freeAxes() {
    return alongWeight < acrossWeight ? 1 : 0;
  }

  /** The spin axis at a knot. */
  public Vec3 axis(int knot) {
    return new Vec3(axes[3 * knot], axes[3 * knot + 1], axes[3 * knot + 2]);
  }

  @Override
  public void forEachRow(BitSet active, int knot, Row row) {
    Vec3 z = axis(knot);
    Triad others = Astrometry.at(z, 0, Vec3.ZERO, 0).triad();
    double across = Math.sqrt(acrossWeight);
    for (Vec3 v :
        List.of(
            z.times(Math.sqrt(alongWeight)), others.p().times(across), others.q().times(across))) {
      row.accept(knot, new double[] {v.x(), v.y(), v.z()});
    }
  }

  @Override
  public double addResidual(BitSet active, double[] x, double[] residual, int from, int to) {
    double squares = 0;
    for (int knot = 0; knot < axes.length / 3; knot++) {
      int at = 3 * knot;
      double along = axes[at] * x[at] + axes[at + 1] * x[at + 1] + axes[at + 2] * x[at + 2];
      double share = alongWeight * along * along;
      for (int i = at; i < at + 3; i++) {
        double across = x[i] - axes[i] * along;
        residual[i] -= alongWeight * along * axes[i] + acrossWeight * across;
        share += acrossWeight * across * across;
      }
      squares += knot >= from && knot < to ? share : 0;
    }
    return squares;
  }
}
