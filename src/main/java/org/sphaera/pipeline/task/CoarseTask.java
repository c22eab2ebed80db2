package org.sphaera.pipeline.task;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.coarse.CoarseLevel;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.store.codec.Kind;

/**
 * The coarse level's part in a pass. The chunks and the effects leave their shares of its equations
 * in files. Once all have, each worker solves them for itself, which spares the pass a shuffle.
 */
public record CoarseTask(PassPlan plan) {
  /** Leaves a key's share of V' times the right-hand side, and of V' times the residual. */
  void leave(int key, double[] ofRightHandSide, double[] ofResidual) {
    plan.point()
        .put(
            Kind.COARSE_SUMS,
            key + 1,
            DoubleStream.concat(Arrays.stream(ofRightHandSide), Arrays.stream(ofResidual))
                .toArray());
  }

  /** inverse(E) V'r, and after those amplitudes what they add to r~.w~. */
  double[] amplitudes() {
    TrialPoint point = plan.point();
    return point
        .job()
        .workspace()
        .derived(
            "amplitudes" + point.lane(),
            point.generation(),
            0,
            () -> {
              int size = plan.space().size();
              double[] shares = new double[2 * size];
              keys().forEach(index -> Sums.add(point.get(Kind.COARSE_SUMS, index), shares));
              double[] solved =
                  Arrays.copyOf(level().factor().solve(Arrays.copyOf(shares, size)), size + 1);
              solved[size] = Sums.dot(solved, 0, shares, size, size);
              return solved;
            });
  }

  /**
   * What the level adds to the pass's sums. One task asks for that, and also stores a new level.
   */
  PassSums finish() {
    double[] amplitudes = amplitudes();
    PassSums passSums = new PassSums();
    passSums.add(PassSums.Sum.R_DOT_NEXT, amplitudes[amplitudes.length - 1]);
    passSums.add(PassSums.Sum.ZERO_POINT, level().zeroPoint(plan.space(), amplitudes));
    if (plan.writes(Extra.NORMALS)) {
      plan.point()
          .job()
          .store()
          .write(Kind.COARSE_MATRIX, plan.point().generation(), 0, level().values());
    }
    return passSums;
  }

  /** The sums for E of a pass that has made the normals, until the next commit. */
  public Blocks sums() {
    BlockSums sums = new BlockSums(plan.space()::length);
    keys()
        .forEach(
            index ->
                sums.add(
                    plan.point()
                        .job()
                        .store()
                        .read(Kind.COARSE_BLOCKS, plan.point().generation(), index)));
    return sums.sums();
  }

  private CoarseLevel level() {
    Workspace workspace = plan.point().job().workspace();
    return plan.writes(Extra.NORMALS)
        ? workspace.derived(
            Kind.COARSE_MATRIX,
            plan.point().generation(),
            0,
            () -> CoarseLevel.of(plan.space(), plan.cells(), sums()))
        : workspace.coarseLevel(plan.after().normals());
  }

  private IntStream keys() {
    return IntStream.rangeClosed(0, plan.point().job().problem().chunks().count());
  }
}
