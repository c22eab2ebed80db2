package org.sphaera.pipeline;

import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.kernel.AttitudeBlock;
import org.sphaera.kernel.BorderModes;
import org.sphaera.kernel.Chunks;
import org.sphaera.kernel.InstrumentNormals;
import org.sphaera.kernel.KnotSet;
import org.sphaera.kernel.KnotSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.Tally;
import org.sphaera.kernel.Vectors;
import org.sphaera.pipeline.PassPlan.Extra;
import org.sphaera.pipeline.PassPlan.Method;
import org.sphaera.store.Kind;

/** One chunk's part in a kernel pass: adds up the shards' sums, and solves for its attitude. */
record ChunkTask(PassPlan plan, int chunk) {

  Tally solve(List<KnotSums> parts) {
    Move move = plan.move();
    Workspace workspace = move.job().workspace();
    Chunks chunks = workspace.chunks();
    int from = chunks.from(chunk);
    int knots = chunks.to(chunk) - from;
    AttitudeBlock block = block(parts, from, knots);
    double[] point =
        new KnotSet(new int[] {from, knots})
            .gather(chunks, c -> move.attitudePoint(c, plan.cheap()));

    Tally tally = new Tally();
    double[] rightHandSide;
    if (plan.cheap()) {
      rightHandSide = workspace.get(Kind.ATTITUDE_RESIDUAL, move.from().anchor(), chunk).clone();
      block.subtractProduct(point, rightHandSide);
    } else {
      rightHandSide = new double[3 * knots];
      tally.add(Tally.Sum.Q, block.addPrior(point, rightHandSide));
    }
    double[] residual =
        plan.method() == Method.SYMMETRIC_GAUSS_SEIDEL
            ? KnotSums.addUp(parts, KnotSums::residual, 3, from, rightHandSide.clone())
            : rightHandSide;
    KnotSums.addUp(parts, KnotSums::rightHandSide, 3, from, rightHandSide);

    Vectors solved = block.solve(move.attitude(chunk), rightHandSide, residual, tally);
    if (plan.bordered()) {
      double[][] border = plan.writes(Extra.NORMALS) ? border(parts, from, knots) : new double[0][];
      BorderUpdate.draft(
          move, chunk, solved, block.share(modes(block, border), rightHandSide, residual, border));
    }
    if (plan.method() == Method.START_UP) {
      workspace.put(
          Kind.ATTITUDE_STATE,
          move.generation(),
          chunk,
          Vectors.at(Sums.of(solved.x(), solved.next())));
    } else if (!plan.bordered()) {
      workspace.put(Kind.ATTITUDE_STATE, move.generation(), chunk, solved);
    }
    if (plan.writes(Extra.ANCHOR)) {
      workspace.put(Kind.ATTITUDE_ANCHOR, move.generation(), chunk, solved.x());
      workspace.put(Kind.ATTITUDE_RESIDUAL, move.generation(), chunk, rightHandSide);
    }
    return tally;
  }

  private AttitudeBlock block(List<KnotSums> parts, int from, int knots) {
    Workspace workspace = plan.move().job().workspace();
    if (!plan.writes(Extra.NORMALS)) {
      return workspace.attitudeBlock(plan.move().from().normals(), chunk);
    }
    int width = InstrumentNormals.PER_KNOT;
    double[] summed =
        KnotSums.addUp(parts, KnotSums::normals, width, from, new double[width * knots]);
    AttitudeBlock block = AttitudeBlock.of(workspace.chunks(), chunk, summed);
    workspace.putAttitudeBlock(plan.move().generation(), chunk, block);
    return block;
  }

  /** The columns of A'W G. */
  private static double[][] border(List<KnotSums> parts, int from, int knots) {
    return IntStream.range(0, parts.get(0).border().length)
        .mapToObj(
            column ->
                KnotSums.addUp(
                    parts, part -> part.border()[column], 3, from, new double[3 * knots]))
        .toArray(double[][]::new);
  }

  private BorderModes modes(AttitudeBlock block, double[][] border) {
    Workspace workspace = plan.move().job().workspace();
    if (!plan.writes(Extra.NORMALS)) {
      return workspace.attitudeModes(plan.move().from().normals(), chunk);
    }
    BorderModes modes = block.modes(border);
    workspace.put(Kind.BORDER_MODES, plan.move().generation(), chunk, modes.values());
    return modes;
  }
}
