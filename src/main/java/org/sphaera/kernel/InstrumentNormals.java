package org.sphaera.kernel;

import static org.sphaera.mission.KnotGrid.ORDER;

import org.sphaera.astrometry.Vec3;
import org.sphaera.effects.EffectRows;

/**
 * A shard's contribution to the instrument's normal matrix.
 *
 * @param attitude {@link #PER_KNOT} values a knot: its 3 x 3 blocks with itself and the next three
 *     knots. Each block is symmetric, and is stored as xx, xy, xz, yy, yz, zz.
 * @param effects the diagonal
 */
public record InstrumentNormals(double[] attitude, double[] effects) {
  static final int BLOCK = 6;
  public static final int PER_KNOT = ORDER * BLOCK;

  /** No normals, for a pass that reuses them. */
  public static final InstrumentNormals NONE = new InstrumentNormals(new double[0], new double[0]);

  static InstrumentNormals zero(Model model, Shard shard) {
    return new InstrumentNormals(
        new double[PER_KNOT * shard.knots().capacity()], new double[model.effects().size()]);
  }

  void add(DesignEquations equations) {
    int count = equations.observations().count;
    double[] basis = equations.basis;
    for (int i = 0; i < count; i++) {
      Vec3 row = equations.attitudeRow(i);
      Vec3 weighted = row.times(equations.weight[i]);
      double xx = weighted.x() * row.x();
      double xy = weighted.x() * row.y();
      double xz = weighted.x() * row.z();
      double yy = weighted.y() * row.y();
      double yz = weighted.y() * row.z();
      double zz = weighted.z() * row.z();
      for (int j = 0; j < ORDER; j++) {
        int at = PER_KNOT * (equations.knot[i] + j);
        for (int k = j; k < ORDER; k++, at += BLOCK) {
          double b = basis[ORDER * i + j] * basis[ORDER * i + k];
          attitude[at] += b * xx;
          attitude[at + 1] += b * xy;
          attitude[at + 2] += b * xz;
          attitude[at + 3] += b * yy;
          attitude[at + 4] += b * yz;
          attitude[at + 5] += b * zz;
        }
      }
    }
    EffectRows rows = equations.effects();
    for (int i = 0; rows != null && i < count; i++) {
      for (int entry = rows.first[i]; entry < rows.first[i + 1]; entry++) {
        effects[rows.parameter[entry]] +=
            equations.weight[i] * rows.shiftUas[entry] * rows.shiftUas[entry];
      }
    }
  }
}
