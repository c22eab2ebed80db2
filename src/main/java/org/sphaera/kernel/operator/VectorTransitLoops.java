package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.TransitOperator.AC;
import static org.sphaera.kernel.operator.TransitOperator.AC_SPLINE;
import static org.sphaera.kernel.operator.TransitOperator.AL;
import static org.sphaera.kernel.operator.TransitOperator.AL_EAST;
import static org.sphaera.kernel.operator.TransitOperator.AL_NORTH;
import static org.sphaera.kernel.operator.TransitOperator.WIDTH;
import static org.sphaera.kernel.operator.TransitOperator.YEARS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link TransitLoops} with the Vector API. Lanes beyond a row's knots are multiplied by zero. */
final class VectorTransitLoops extends TransitLoops {
  private static final VectorSpecies<Float> KNOTS = FloatVector.SPECIES_256;
  private static final float[] AL_LANES = {1, 1, 1, 1, 1, 1, 0, 0};
  private static final float[] AC_LANES = {1, 1, 1, 1, 0, 0, 0, 0};

  VectorTransitLoops(TransitOperator operator, double[] attitude) {
    super(operator, attitude);
  }

  @Override
  void gatherLanes(int from, int to, Axes axes) {
    float[] v = rows;
    FloatVector acLanes = FloatVector.fromArray(KNOTS, AC_LANES, 0);
    FloatVector sumEast = FloatVector.zero(KNOTS);
    FloatVector sumNorth = FloatVector.zero(KNOTS);
    FloatVector sumParallax = FloatVector.zero(KNOTS);
    FloatVector driftEast = FloatVector.zero(KNOTS);
    FloatVector driftNorth = FloatVector.zero(KNOTS);
    for (int row = from; row < to; row++) {
      int at = WIDTH * row;
      int k = knot[row];
      FloatVector x = FloatVector.fromArray(KNOTS, move, k);
      FloatVector y = FloatVector.fromArray(KNOTS, move, axis + k);
      FloatVector alongP = x.mul(axes.px()).add(y.mul(axes.py()));
      FloatVector alongQ =
          x.mul(axes.qx())
              .add(y.mul(axes.qy()))
              .add(FloatVector.fromArray(KNOTS, move, 2 * axis + k).mul(axes.qz()));
      FloatVector al =
          FloatVector.fromArray(KNOTS, v, at + AL_EAST)
              .mul(alongQ)
              .sub(FloatVector.fromArray(KNOTS, v, at + AL_NORTH).mul(alongP));
      FloatVector ac =
          FloatVector.fromArray(KNOTS, v, at + AC_SPLINE)
              .mul(acLanes)
              .mul(alongQ.mul(v[at + AC]).sub(alongP.mul(v[at + AC + 1])));
      FloatVector east = al.mul(v[at + AL]).add(ac.mul(v[at + AC]));
      FloatVector north = al.mul(v[at + AL + 1]).add(ac.mul(v[at + AC + 1]));
      sumEast = sumEast.add(east);
      sumNorth = sumNorth.add(north);
      sumParallax = sumParallax.add(al.mul(v[at + AL + 2]).add(ac.mul(v[at + AC + 2])));
      driftEast = driftEast.add(east.mul(v[at + YEARS]));
      driftNorth = driftNorth.add(north.mul(v[at + YEARS]));
    }
    sumEast.intoArray(lanes, 0);
    sumNorth.intoArray(lanes, LANES);
    sumParallax.intoArray(lanes, 2 * LANES);
    driftEast.intoArray(lanes, 3 * LANES);
    driftNorth.intoArray(lanes, 4 * LANES);
  }

  @Override
  void scatter(int from, int to, Axes axes, double[] s) {
    float[] update = single(s);
    float[] v = rows;
    float[] out = sums;
    int[] knots = knot;
    int stride = axis;
    FloatVector alLanes = FloatVector.fromArray(KNOTS, AL_LANES, 0);
    FloatVector acLanes = FloatVector.fromArray(KNOTS, AC_LANES, 0);
    for (int row = from; row < to; row++) {
      int at = WIDTH * row;
      int k = knots[row];
      FloatVector al = alLanes.mul(shift(v, at, AL, update));
      FloatVector across =
          FloatVector.fromArray(KNOTS, v, at + AC_SPLINE)
              .mul(acLanes.mul(shift(v, at, AC, update)));
      FloatVector alongQ =
          FloatVector.fromArray(KNOTS, v, at + AL_EAST).mul(al).add(across.mul(v[at + AC]));
      FloatVector againstP =
          FloatVector.fromArray(KNOTS, v, at + AL_NORTH).mul(al).add(across.mul(v[at + AC + 1]));
      FloatVector x =
          FloatVector.fromArray(KNOTS, out, k)
              .add(alongQ.mul(axes.qx()).sub(againstP.mul(axes.px())));
      FloatVector y =
          FloatVector.fromArray(KNOTS, out, stride + k)
              .add(alongQ.mul(axes.qy()).sub(againstP.mul(axes.py())));
      FloatVector z = FloatVector.fromArray(KNOTS, out, 2 * stride + k).add(alongQ.mul(axes.qz()));
      x.intoArray(out, k);
      y.intoArray(out, stride + k);
      z.intoArray(out, 2 * stride + k);
    }
  }
}
