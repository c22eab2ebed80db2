package org.sphaera.pipeline.task;

import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.calibration.CoarseBasis;
import org.sphaera.kernel.operator.NormalOperator;
import org.sphaera.kernel.pass.KnotSums;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.store.codec.Kind;

/** One chunk's part in a kernel pass: adds up the shards' sums, and solves for its attitude. */
public record ChunkTask(PassPlan plan, int chunk) {

  public PassSums solve(List<KnotSums> parts) {
    TrialPoint point = plan.point();
    Workspace workspace = point.job().workspace();
    Chunks chunks = workspace.problem().chunks();
    int from = chunks.from(chunk);
    int knots = chunks.to(chunk) - from;
    AttitudeBlock block = block(parts, from, knots);
    PassSums passSums = new PassSums();
    double[] rightHandSide = new double[3 * knots];
    if (!plan.cheap()) {
      passSums.add(PassSums.Sum.Q, block.addPrior(attitude(from, knots, false), rightHandSide));
    }
    if (!plan.exact()) {
      rightHandSide = point.atBasePoint(Kind.ATTITUDE_RESIDUAL, chunk, 3 * knots);
      (plan.cheap() ? NormalOperator.of(workspace.problem()) : NormalOperator.LINEAR)
          .addChunkPart(block, attitude(from, knots, true), rightHandSide);
    }
    double[] residual =
        plan.method() == Method.SYMMETRIC_GAUSS_SEIDEL
            ? KnotSums.addUp(parts, KnotSums::residual, 3, from, rightHandSide.clone())
            : rightHandSide;
    KnotSums.addUp(parts, KnotSums::rightHandSide, 3, from, rightHandSide);

    CgVectors solved = block.solve(point.attitude(chunk), rightHandSide, residual, passSums);
    if (plan.hasCoarseSpace()) {
      double[][] coarse = plan.makesCoarseSpace() ? coarse(parts, from, knots) : new double[0][];
      CoarseCorrection.leavePartialUpdate(
          point, chunk, solved, block.share(modes(block, coarse), rightHandSide, residual, coarse));
    }
    if (plan.method() == Method.START_UP) {
      point.put(Kind.ATTITUDE_STATE, chunk, CgVectors.at(Sums.of(solved.x(), solved.next())));
    } else if (!plan.hasCoarseSpace()) {
      point.put(Kind.ATTITUDE_STATE, chunk, solved);
    }
    if (plan.writes(Extra.BASE_POINT)) {
      point.put(Kind.ATTITUDE_BASE_POINT, chunk, solved.x());
      point.put(Kind.ATTITUDE_RESIDUAL, chunk, rightHandSide);
    }
    return passSums;
  }

  private double[] attitude(int from, int knots, boolean fromBasePoint) {
    TrialPoint point = plan.point();
    return new KnotSet(new int[] {from, knots})
        .gather(point.job().problem().chunks(), c -> point.attitudePoint(c, fromBasePoint));
  }

  private AttitudeBlock block(List<KnotSums> parts, int from, int knots) {
    Workspace workspace = plan.point().job().workspace();
    if (!plan.writes(Extra.NORMALS)) {
      return workspace.attitudeBlock(plan.point().from().normals(), chunk);
    }
    int width = AttitudeBlock.PER_KNOT;
    double[] summed =
        KnotSums.addUp(parts, KnotSums::normals, width, from, new double[width * knots]);
    AttitudeBlock block =
        AttitudeBlock.of(
            workspace.problem().chunks(), chunk, summed, workspace.problem().knotPriors(chunk));
    workspace.putAttitudeBlock(plan.point().generation(), chunk, block);
    return block;
  }

  /** The columns of A'W G. */
  private static double[][] coarse(List<KnotSums> parts, int from, int knots) {
    return IntStream.range(0, parts.get(0).coarse().length)
        .mapToObj(
            column ->
                KnotSums.addUp(
                    parts, part -> part.coarse()[column], 3, from, new double[3 * knots]))
        .toArray(double[][]::new);
  }

  private CoarseBasis modes(AttitudeBlock block, double[][] coarse) {
    Workspace workspace = plan.point().job().workspace();
    if (!plan.writes(Extra.NORMALS)) {
      return workspace.attitudeBasis(plan.point().from().normals(), chunk);
    }
    CoarseBasis modes =
        plan.makesCoarseSpace()
            ? block.modes(coarse)
            : workspace.attitudeBasis(plan.alike().normals(), chunk);
    workspace.put(Kind.COARSE_BASIS, plan.point().generation(), chunk, modes.values());
    return modes;
  }
}
