package org.sphaera.pipeline.task;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.store.run.Generations.NONE;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.kernel.coarse.ChunkLevel;
import org.sphaera.kernel.coarse.CoarseBasis;
import org.sphaera.kernel.coarse.CoarseLevel;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.mission.TimeBins;
import org.sphaera.pipeline.task.WorkerCache.Slot;
import org.sphaera.statistics.AttitudeVariance;
import org.sphaera.store.codec.AttitudeNormals;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;

/**
 * One JVM's view of a run: its problem, and its files behind a cache. It outlives the pipelines.
 */
public final class Workspace {

  private final Job job;
  private final Problem problem;
  private final WorkerCache cache;

  /** A view that caches no more than so many bytes. */
  public Workspace(Job job, long cacheBytes) {
    this(job, new WorkerCache(cacheBytes));
  }

  /** A view behind a cache whose size the caller controls. */
  public Workspace(Job job, WorkerCache cache) {
    this.job = job;
    this.cache = cache;
    problem = new Problem(job.settings(), job.span(), new GivenFiles(job.store()));
  }

  public Job job() {
    return job;
  }

  public Store store() {
    return job.store();
  }

  public Problem problem() {
    return problem;
  }

  public Shard shard(int shard) {
    return derived("shard", Kind.DATA, shard, () -> readShard(shard));
  }

  /** For a task that will not come again, and need not fill the cache. */
  public Shard readShard(int shard) {
    return Shard.of(
        store().read(Kind.SOURCES, Kind.DATA, shard),
        store().read(Kind.COVERAGE, Kind.DATA, shard).knots(),
        problem.priors().onSources() ? store().read(Kind.PRIORS, Kind.DATA, shard) : List.of());
  }

  public CgVectors sources(int generation, int shard) {
    return vectors(Kind.SOURCE_STATE, generation, shard, PARAMETERS * shard(shard).size());
  }

  public CgVectors effectState(int generation) {
    return vectors(Kind.EFFECT_STATE, generation, 0, problem.effects().size());
  }

  /** Null stands for the formal weights. */
  public @Nullable ShardWeights weights(int generation, int shard) {
    return generation == NONE ? null : get(Kind.WEIGHTS, generation, shard);
  }

  /** The attitude's excess variance under a generation of weights. */
  public AttitudeVariance attitudeVariance(int generation) {
    return new AttitudeVariance(problem.noiseBins(), group -> attitudeNoise(generation, group));
  }

  /** The excess variances of a group of time bins, uas^2. */
  public double[] attitudeNoise(int generation, int group) {
    return generation == NONE
        ? new double[TimeBins.BINS_PER_GROUP]
        : get(Kind.ATTITUDE_NOISE, generation, group);
  }

  public AttitudeBlock attitudeBlock(int generation, int chunk) {
    return derived(
        Kind.ATTITUDE_NORMALS,
        generation,
        chunk,
        () -> {
          AttitudeNormals normals = store().read(Kind.ATTITUDE_NORMALS, generation, chunk);
          return new AttitudeBlock(
              problem.chunks(),
              chunk,
              normals.blocks(),
              normals.active(),
              problem.knotPriors(chunk));
        });
  }

  void putAttitudeBlock(int generation, int chunk, AttitudeBlock block) {
    store()
        .write(
            Kind.ATTITUDE_NORMALS,
            generation,
            chunk,
            new AttitudeNormals(block.normals(), block.active()));
    cache.put(new Slot(Kind.ATTITUDE_NORMALS, chunk), generation, block);
  }

  /** The cells of a generation of normals. */
  public SkyCells cells(int generation) {
    return derived(
        "cells", generation, 0, () -> SkyCells.of(store().read(Kind.COARSE_CELLS, generation, 0)));
  }

  public CoarseLevel coarseLevel(int generation) {
    return derived(
        Kind.COARSE_MATRIX,
        generation,
        0,
        () -> CoarseLevel.of(store().read(Kind.COARSE_MATRIX, generation, 0)));
  }

  ChunkLevel chunkLevel(CoarseSpace space, int generation, int chunk) {
    return new ChunkLevel(
        space,
        problem.chunks(),
        chunk,
        attitudeBlock(generation, chunk),
        get(Kind.COARSE_COLUMNS, generation, chunk),
        new CoarseBasis(space.dense(), get(Kind.COARSE_BASIS, generation, chunk)));
  }

  public EffectBlock effectBlock(Generations of) {
    return effectBlock(
        of.effects(),
        () ->
            new EffectBlock(
                problem.effects(),
                get(Kind.EFFECT_NORMALS, of.effects(), 0),
                store().read(Kind.EFFECT_COUPLINGS, of.effects(), 0),
                store().read(Kind.EFFECT_FRAMES, of.effects(), 0),
                SkyCells.of(store().read(Kind.COARSE_CELLS, of.effects(), 0)).chosen()));
  }

  /** Likewise from sums that are at hand. */
  EffectBlock effectBlock(int generation, Supplier<EffectBlock> made) {
    return derived("effect block", generation, 0, made);
  }

  /** Reads a file through the cache. */
  public <T> T get(Kind<T> kind, int generation, int index) {
    return derived(kind, generation, index, () -> store().read(kind, generation, index));
  }

  /** Writes a file, and keeps its value for the next pass. */
  public <T> void put(Kind<T> kind, int generation, int index, T value) {
    store().write(kind, generation, index, value);
    cache.put(new Slot(kind, index), generation, value);
  }

  /** A value that tasks share, and that any of them can compute again. */
  public <T> T derived(Object name, int generation, int index, Supplier<T> compute) {
    return cache.get(new Slot(name, index), generation, compute);
  }

  CgVectors vectors(Kind<CgVectors> kind, int generation, int index, int size) {
    return generation == NONE ? CgVectors.zero(size) : get(kind, generation, index);
  }
}
