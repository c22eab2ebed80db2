package org.sphaera.pipeline.task;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.io.Serializable;
import java.util.function.IntFunction;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.operator.PredictedResiduals;
import org.sphaera.kernel.pass.DesignEquations.Instrument;
import org.sphaera.kernel.pass.SourceState;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The way from the stored state to the point where a pipeline works: a deferred step, then a turn
 * of the frame. Every task takes it for the parts that it needs, and all arrive at the same bits.
 *
 * @param generation the number under which the pipeline writes
 * @param eliminated see {@link SourceState}
 * @param lane whose vectors these are: the {@link #SOLUTION}'s, or those of a right-hand side
 */
public record TrialPoint(
    Job job,
    Generations from,
    int generation,
    Step step,
    double[] rotation,
    boolean eliminated,
    int lane)
    implements Serializable {
  public static final int SOLUTION = -1;

  /** The kind under which this lane keeps such files. */
  public <T> Kind<T> own(Kind<T> kind) {
    return lane == SOLUTION ? kind : kind.inLane(lane);
  }

  /** Writes one of this pipeline's files. */
  public <T> void put(Kind<T> kind, int index, T value) {
    job.workspace().put(own(kind), generation, index, value);
  }

  /** Reads one that it has written. */
  public <T> T get(Kind<T> kind, int index) {
    return job.workspace().get(own(kind), generation, index);
  }

  /** A new array with what the base point holds of a kind; zeros if there is none. */
  double[] atBasePoint(Kind<double[]> kind, int index, int size) {
    return from.basePoint() == Generations.NONE
        ? new double[size]
        : job.workspace().get(own(kind), from.basePoint(), index).clone();
  }

  private CgVectors stored(Kind<CgVectors> kind, int index, int size) {
    return job.workspace().vectors(own(kind), from.state(), index, size);
  }

  public SourceState sources(int shard) {
    Shard sources = job.workspace().shard(shard);
    return new SourceState(
        sources,
        stored(Kind.SOURCE_STATE, shard, PARAMETERS * sources.size()),
        step,
        rotation,
        eliminated);
  }

  /** A chunk's vectors at this point. */
  CgVectors attitude(int chunk) {
    Workspace workspace = job.workspace();
    return workspace.derived(
        "moved" + lane,
        generation,
        chunk,
        () -> {
          CgVectors moved =
              stored(Kind.ATTITUDE_STATE, chunk, 3 * job.problem().chunks().size(chunk))
                  .after(step);
          FrameRotator.rotateAttitude(
              workspace.problem().mission(),
              rotation,
              workspace.problem().chunks().first(chunk),
              moved.x());
          return moved;
        });
  }

  CgVectors effects() {
    return stored(Kind.EFFECT_STATE, 0, job.problem().effects().size()).after(step);
  }

  /** A chunk's attitude at the trial point, or its distance from the base point's. */
  double[] attitudePoint(int chunk, boolean fromBasePoint) {
    Workspace workspace = job.workspace();
    return workspace.derived(
        (fromBasePoint ? "move" : "point") + lane,
        generation,
        chunk,
        () -> {
          double[] point = attitude(chunk).trial(step.trial());
          return fromBasePoint
              ? Sums.subtract(point, atBasePoint(Kind.ATTITUDE_BASE_POINT, chunk, point.length))
              : point;
        });
  }

  /** The effects at the trial point, or their distance from the base point's. */
  public double[] effectsPoint(boolean fromBasePoint) {
    return job.workspace()
        .derived(
            (fromBasePoint ? "effects' move" : "effects' point") + lane,
            generation,
            0,
            () -> {
              double[] point = effects().trial(step.trial());
              return fromBasePoint
                  ? Sums.subtract(point, atBasePoint(Kind.EFFECT_BASE_POINT, 0, point.length))
                  : point;
            });
  }

  /** The instrument as a shard sees it at the trial point, or its distance from the base point. */
  public Instrument instrument(Shard shard, int index, boolean fromBasePoint) {
    return new Instrument(
        gather(shard, index, chunk -> attitudePoint(chunk, fromBasePoint)),
        effectsPoint(fromBasePoint));
  }

  /** A shard's residuals here, from those that the base point has kept. */
  public PredictedResiduals predictedResiduals(int index) {
    Workspace workspace = job.workspace();
    Shard shard = workspace.shard(index);
    return new PredictedResiduals(
        workspace.get(Kind.LINEAR_MODEL, from.operator(), index),
        shard,
        workspace.get(Kind.RESIDUALS, from.basePoint(), index),
        workspace.get(Kind.SOURCE_BASE_POINT, from.basePoint(), index),
        instrument(shard, index, true));
  }

  /** A shard's local copy of an attitude vector. */
  double[] gather(Shard shard, int index, IntFunction<double[]> ofChunk) {
    Workspace workspace = job.workspace();
    Chunks chunks = workspace.problem().chunks();
    // The first tasks of a pass find nothing cached. From opposite ends they share the work.
    double[][] values = new double[chunks.count()][];
    for (int i = 0; i < values.length; i++) {
      int chunk = index % 2 == 0 ? i : values.length - 1 - i;
      values[chunk] = ofChunk.apply(chunk);
    }
    return shard.knots().gather(chunks, chunk -> values[chunk]);
  }

  /** Copies a file from the base point's generation into this one. */
  <T> void takeOver(Kind<T> kind, int index) {
    job.store().write(kind, generation, index, job.store().read(kind, from.basePoint(), index));
  }
}
