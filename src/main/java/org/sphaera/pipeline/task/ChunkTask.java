package org.sphaera.pipeline.task;

import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.coarse.CellColumns;
import org.sphaera.kernel.coarse.ChunkLevel;
import org.sphaera.kernel.pass.KnotSums;
import org.sphaera.kernel.pass.NoiseDraws;
import org.sphaera.pipeline.task.PassPlan.Extra;
import org.sphaera.pipeline.task.PassPlan.Method;
import org.sphaera.store.codec.Kind;

/** One chunk's part in a kernel pass: adds up the shards' sums, and solves for its attitude. */
public record ChunkTask(PassPlan plan, int chunk) {

  /**
   * Returns u = inverse(N_a) r, and leaves its tallies. With a coarse level, {@link #finish} must
   * follow.
   */
  public double[] solve(List<KnotSums> parts) {
    TrialPoint point = plan.point();
    Workspace workspace = point.job().workspace();
    Chunks chunks = workspace.problem().chunks();
    int from = chunks.from(chunk);
    int knots = chunks.to(chunk) - from;
    AttitudeBlock block = block(parts, from, knots);
    PassSums passSums = new PassSums();
    passSums.add(PassSums.Sum.UNMEASURED, plan.writes(Extra.NORMALS) ? block.unmeasured() : 0);
    double[] rightHandSide = new double[3 * knots];
    if (plan.cheap()) {
      rightHandSide = point.atBasePoint(Kind.ATTITUDE_RESIDUAL, chunk, 3 * knots);
      plan.operator().addChunkPart(block, attitude(from, knots, true), rightHandSide);
    } else if (plan.method() == Method.NOISE) {
      block.addPriorRows(
          (knot, place) -> NoiseDraws.sign(-1 - (16L * (from + knot) + place), plan.draw()),
          rightHandSide);
    } else {
      passSums.add(PassSums.Sum.Q, block.addPrior(attitude(from, knots, false), rightHandSide));
    }
    boolean symmetric = plan.method() == Method.SYMMETRIC_GAUSS_SEIDEL;
    double[] residual =
        symmetric
            ? KnotSums.addUp(parts, KnotSums::residual, 3, from, rightHandSide.clone())
            : rightHandSide;
    KnotSums.addUp(parts, KnotSums::rightHandSide, 3, from, rightHandSide);
    CgVectors solved = block.solve(point.attitude(chunk), rightHandSide, residual, passSums);
    if (plan.hasCoarseSpace()) {
      ChunkLevel level = plan.writes(Extra.NORMALS) ? level(block, parts, from, knots) : level();
      double[] share = level.project(rightHandSide, solved.next());
      new CoarseTask(plan)
          .leave(chunk, share, symmetric ? level.project(residual, block.solve(residual)) : share);
    }
    if (plan.fitsAttitude()) {
      point.put(Kind.ATTITUDE_STATE, chunk, CgVectors.at(Sums.of(solved.x(), solved.next())));
    } else if (!plan.hasCoarseSpace()) {
      point.put(Kind.ATTITUDE_STATE, chunk, solved);
    }
    if (plan.writes(Extra.BASE_POINT)) {
      point.put(Kind.ATTITUDE_BASE_POINT, chunk, solved.x());
      point.put(Kind.ATTITUDE_RESIDUAL, chunk, rightHandSide);
    }
    point.put(Kind.PASS_SUMS, chunk + 1, passSums.values());
    return solved.next();
  }

  /** Adds the coarse correction to u, and writes the state. */
  public void finish(double[] update) {
    if (plan.method() != Method.START_UP) {
      plan.point()
          .put(
              Kind.ATTITUDE_STATE,
              chunk,
              plan.point()
                  .attitude(chunk)
                  .withNext(level().corrected(update, new CoarseTask(plan).amplitudes())));
    }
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

  private ChunkLevel level() {
    return plan.point().job().workspace().chunkLevel(plan.space(), plan.after().normals(), chunk);
  }

  private ChunkLevel level(AttitudeBlock block, List<KnotSums> parts, int from, int knots) {
    TrialPoint point = plan.point();
    double[][] ofModes =
        IntStream.range(0, plan.space().modes())
            .mapToObj(
                mode ->
                    KnotSums.addUp(
                        parts, part -> part.ofModes()[mode], 3, from, new double[3 * knots]))
            .toArray(double[][]::new);
    BlockSums sums = new BlockSums(plan.space()::length);
    ChunkLevel level =
        ChunkLevel.of(
            plan.space(),
            point.job().problem().mission(),
            point.job().problem().chunks(),
            chunk,
            block,
            CellColumns.sum(parts.stream().map(KnotSums::ofCells).toList()),
            ofModes,
            sums);
    point.put(Kind.COARSE_COLUMNS, chunk, level.columns());
    point.put(Kind.COARSE_BASIS, chunk, level.basis().values());
    point.job().store().write(Kind.COARSE_BLOCKS, point.generation(), chunk + 1, sums.sums());
    return level;
  }
}
