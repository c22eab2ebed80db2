package org.sphaera.pipeline.task;

import java.io.Serializable;
import java.util.function.IntFunction;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.pass.DesignEquations.Instrument;
import org.sphaera.kernel.pass.SourceState;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The way from the stored state to the point where a pipeline works: a deferred step, then a turn
 * of the frame. Every task takes it for the parts that it needs, and all arrive at the same bits.
 *
 * @param generation the number under which the pipeline writes
 * @param eliminated see {@link SourceState}
 */
public record TrialPoint(
    Job job, Generations from, int generation, Step step, double[] rotation, boolean eliminated)
    implements Serializable {

  public SourceState sources(int shard) {
    Workspace workspace = job.workspace();
    return new SourceState(
        workspace.shard(shard), workspace.sources(from.state(), shard), step, rotation, eliminated);
  }

  /** A chunk's vectors at this point. */
  CgVectors attitude(int chunk) {
    Workspace workspace = job.workspace();
    return workspace.derived(
        "moved",
        generation,
        chunk,
        () -> {
          CgVectors moved = workspace.attitude(from.state(), chunk).after(step);
          FrameRotator.rotateAttitude(
              workspace.model().mission(), rotation, workspace.chunks().first(chunk), moved.x());
          return moved;
        });
  }

  CgVectors effects() {
    return job.workspace().effectState(from.state()).after(step);
  }

  /** A chunk's attitude at the trial point, or its distance from the base point's. */
  double[] attitudePoint(int chunk, boolean fromBasePoint) {
    Workspace workspace = job.workspace();
    return workspace.derived(
        fromBasePoint ? "move" : "point",
        generation,
        chunk,
        () -> {
          double[] point = attitude(chunk).trial(step.trial());
          return fromBasePoint
              ? Sums.subtract(
                  point, workspace.get(Kind.ATTITUDE_BASE_POINT, from.basePoint(), chunk))
              : point;
        });
  }

  /** The instrument as a shard sees it at the trial point, or its distance from the base point. */
  public Instrument instrument(int shard, boolean fromBasePoint) {
    double[] effects = effects().trial(step.trial());
    if (fromBasePoint) {
      Sums.subtract(effects, job.workspace().get(Kind.EFFECT_BASE_POINT, from.basePoint(), 0));
    }
    return new Instrument(gather(shard, chunk -> attitudePoint(chunk, fromBasePoint)), effects);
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
