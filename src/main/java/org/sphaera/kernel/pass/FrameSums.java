package org.sphaera.kernel.pass;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.calibration.MimickedFrames;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.Detector;

/** The sums from which the {@link MimickedFrames} are made. */
final class FrameSums {
  private static final int SIZE = FrameRotator.SIZE;

  private FrameSums() {}

  /** Adds a primary source's part of Y and X'N_s X, for the terms that are constant at it. */
  static void add(DesignEquations equations, BlockSums sums) {
    Effects effects = equations.problem().effects();
    for (int member = 0; member < effects.members().size(); member++) {
      if (effects.mimicsFrames(member)) {
        int[] along =
            IntStream.range(0, equations.observations().count)
                .filter(i -> !Detector.acrossScan(equations.observations().detector[i]))
                .toArray();
        for (int term = 0; term < effects.terms(member) && along.length > 0; term++) {
          add(equations, member, term, along, sums);
        }
      }
    }
  }

  private static void add(
      DesignEquations equations, int member, int term, int[] along, BlockSums sums) {
    Effects effects = equations.problem().effects();
    double[][] shift = equations.effects().partials(member).shiftUas();
    int[] cell = equations.effects().partials(member).first();
    int offset = effects.offset(member);
    double phi = shift[term][along[0]];
    int sourceClass = effects.classOf(offset + cell[along[0]]);
    if (phi == 0
        || Arrays.stream(along)
            .anyMatch(
                i -> shift[term][i] != phi || effects.classOf(offset + cell[i]) != sourceClass)) {
      return;
    }
    DMatrixRMaj x = FrameRotator.pattern(equations.triad());
    CommonOps_DDRM.scale(phi, x);
    SourceBlock rows = equations.source();
    double[] normals = rows.normals(equations.weight);
    SourcePrior prior = equations.prior();
    if (prior != null) {
      Sums.add(prior.normals(), normals);
    }
    sums.add(
        offset + cell[along[0]],
        MimickedFrames.OWN + term,
        Small.between(x, Small.square(normals), x).data);
    for (int i : along) {
      int at = sums.place(offset + cell[i], term);
      double[] y = sums.values();
      for (int axis = 0; axis < 3; axis++) {
        double turn =
            equations.weight[i]
                * (rows.east()[i] * x.data[axis] + rows.north()[i] * x.data[SIZE + axis]);
        for (int j = 0; j < shift.length; j++) {
          y[at + shift.length * axis + j] += turn * shift[j][i];
          y[at + shift.length * (axis + 3) + j] += turn * rows.years()[i] * shift[j][i];
        }
      }
    }
  }
}
