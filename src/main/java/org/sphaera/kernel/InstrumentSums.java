package org.sphaera.kernel;

import static org.sphaera.mission.KnotGrid.ORDER;

import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.EffectRows;

/** A shard's contribution to a right-hand side of the instrument: A'W h, in local knot order. */
public record InstrumentSums(double[] attitude, double[] effects) {
  /** No sums, for a pass that does not need them. */
  public static final InstrumentSums NONE = new InstrumentSums(new double[0], new double[0]);

  static InstrumentSums zero(Model model, Shard shard) {
    return new InstrumentSums(
        new double[3 * shard.knots().capacity()], new double[model.effects().size()]);
  }

  void add(DesignEquations equations, double[] h) {
    int count = equations.observations().count;
    double[] basis = equations.basis;
    for (int i = 0; i < count; i++) {
      Vec3 pull = equations.attitudeRow(i).times(equations.weight[i] * h[i]);
      int at = 3 * equations.knot[i];
      for (int k = 0; k < ORDER; k++) {
        double b = basis[ORDER * i + k];
        attitude[at + 3 * k] += b * pull.x();
        attitude[at + 3 * k + 1] += b * pull.y();
        attitude[at + 3 * k + 2] += b * pull.z();
      }
    }
    EffectRows rows = equations.effects();
    for (int i = 0; rows != null && i < count; i++) {
      double weighted = equations.weight[i] * h[i];
      for (int entry = rows.first[i]; entry < rows.first[i + 1]; entry++) {
        effects[rows.parameter[entry]] += weighted * rows.shiftUas[entry];
      }
    }
  }
}
