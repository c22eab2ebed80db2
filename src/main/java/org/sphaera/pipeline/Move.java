package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.function.IntFunction;
import org.sphaera.kernel.Chunks;
import org.sphaera.kernel.DesignEquations.Instrument;
import org.sphaera.kernel.FrameRotator;
import org.sphaera.kernel.SourceState;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.Vectors;
import org.sphaera.store.Generations;
import org.sphaera.store.Kind;

/**
 * The way from the stored state to the point where a pipeline works: a deferred step, then a turn
 * of the frame. Every task takes it for the parts that it needs, and all arrive at the same bits.
 *
 * @param generation the number under which the pipeline writes
 * @param eliminated see {@link SourceState}
 */
public record Move(
    Job job, Generations from, int generation, Step step, double[] rotation, boolean eliminated)
    implements Serializable {

  SourceState sources(int shard) {
    Workspace workspace = job.workspace();
    return new SourceState(
        workspace.shard(shard), workspace.sources(from.state(), shard), step, rotation, eliminated);
  }

  /** A chunk's vectors after the move. */
  Vectors attitude(int chunk) {
    Workspace workspace = job.workspace();
    return workspace.derived(
        "moved",
        generation,
        chunk,
        () -> {
          Vectors moved = workspace.attitude(from.state(), chunk).after(step);
          FrameRotator.rotateAttitude(
              workspace.model().mission(), rotation, workspace.chunks().first(chunk), moved.x());
          return moved;
        });
  }

  Vectors effects() {
    return job.workspace().effectState(from.state()).after(step);
  }

  /** A chunk's attitude at the trial point, or its distance from the anchor's. */
  double[] attitudePoint(int chunk, boolean fromAnchor) {
    Workspace workspace = job.workspace();
    return workspace.derived(
        "point",
        generation,
        chunk,
        () -> {
          double[] point = attitude(chunk).trial(step.trial());
          return fromAnchor
              ? Sums.subtract(point, workspace.get(Kind.ATTITUDE_ANCHOR, from.anchor(), chunk))
              : point;
        });
  }

  /** The instrument as a shard sees it at the trial point, or its distance from the anchor. */
  Instrument instrument(int shard, boolean fromAnchor) {
    double[] effects = effects().trial(step.trial());
    if (fromAnchor) {
      Sums.subtract(effects, job.workspace().get(Kind.EFFECT_ANCHOR, from.anchor(), 0));
    }
    return new Instrument(gather(shard, chunk -> attitudePoint(chunk, fromAnchor)), effects);
  }

  /** A shard's local copy of an attitude vector. */
  double[] gather(int shard, IntFunction<double[]> ofChunk) {
    Workspace workspace = job.workspace();
    Chunks chunks = workspace.chunks();
    // The first tasks of a pass find nothing cached. From opposite ends they share the work.
    double[][] values = new double[chunks.count()][];
    for (int i = 0; i < values.length; i++) {
      int chunk = shard % 2 == 0 ? i : values.length - 1 - i;
      values[chunk] = ofChunk.apply(chunk);
    }
    return workspace.shard(shard).knots().gather(chunks, chunk -> values[chunk]);
  }
}
