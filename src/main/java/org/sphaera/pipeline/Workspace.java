package org.sphaera.pipeline;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.store.Generations.NONE;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.AttitudeBlock;
import org.sphaera.kernel.Border;
import org.sphaera.kernel.BorderModes;
import org.sphaera.kernel.Chunks;
import org.sphaera.kernel.EffectBlock;
import org.sphaera.kernel.Model;
import org.sphaera.kernel.Shard;
import org.sphaera.kernel.ShardWeights;
import org.sphaera.kernel.Vectors;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Mission;
import org.sphaera.pipeline.WorkerCache.Slot;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.simulation.TransitSearch;
import org.sphaera.store.AttitudeNormals;
import org.sphaera.store.Kind;
import org.sphaera.store.Store;
import org.sphaera.weights.AttitudeNoise;

/** One JVM's view of a run: its model, and its files behind a cache. It outlives the pipelines. */
public final class Workspace {
  /** The largest share of the heap that the cache may fill. */
  private static final double CACHE_SHARE = 0.45;

  /** A pass with normals holds its whole shuffle on the direct runner: about this much a knot. */
  private static final long SHUFFLE_BYTES_PER_KNOT = 650;

  /** A column of the border adds 3 values a knot to the 27 of those sums. */
  private static final long SHUFFLE_BYTES_PER_BORDER_COLUMN = SHUFFLE_BYTES_PER_KNOT / 9;

  /** Beam, file buffers and the ephemeris. */
  private static final long OTHER_BYTES = 220_000_000;

  private static @Nullable Workspace current;

  private final Job job;
  private final Scenario scenario;
  private final Interval span;
  private final KnotGrid knots;
  private final Chunks chunks;
  private final Effects effects;
  private final WorkerCache cache;
  private @Nullable Model model;
  private @Nullable TransitSearch search;

  /** A view that caches no more than so many bytes. */
  public Workspace(Job job, long cacheBytes) {
    this.job = job;
    scenario = ScenarioFiles.parse(job.scenario(), "the run's scenario");
    span = new Interval(job.spanStart(), job.spanEnd());
    knots = Mission.knots(scenario, span);
    chunks = Chunks.of(knots.knots(), scenario.get(Keys.CHUNK_KNOTS));
    effects = EffectChoices.fitted(scenario, span);
    cache = new WorkerCache(cacheBytes);
  }

  /** A JVM keeps the view of the latest job alone, so that its memory stays bounded. */
  static synchronized Workspace of(Job job) {
    if (current == null || !current.job.session().equals(job.session())) {
      current = new Workspace(job, job.inMemory() ? Long.MAX_VALUE : budget(job));
      LoggerFactory.getLogger(Workspace.class).info("Working on {}", job.store().root());
    }
    return current;
  }

  private static long budget(Job job) {
    double heap = (double) Runtime.getRuntime().maxMemory();
    Workspace shape = new Workspace(job, 0);
    long shuffle =
        (SHUFFLE_BYTES_PER_KNOT + SHUFFLE_BYTES_PER_BORDER_COLUMN * Border.columns(shape.effects))
            * shape.knots.knots();
    double spare = 0.8 * heap - (double) (shuffle + OTHER_BYTES);
    return (long) Math.max(0.2 * heap, Math.min(CACHE_SHARE * heap, spare));
  }

  /** Frees the memory of a job that has ended. */
  public static synchronized void release(Job job) {
    if (current != null && current.job.session().equals(job.session())) {
      current = null;
    }
  }

  public Scenario scenario() {
    return scenario;
  }

  public Store store() {
    return job.store();
  }

  public KnotGrid knots() {
    return knots;
  }

  public Chunks chunks() {
    return chunks;
  }

  public Effects effects() {
    return effects;
  }

  public AttitudeNoise noiseBins() {
    return AttitudeNoise.of(knots, span, scenario.get(Keys.ATTITUDE_BIN_KNOTS));
  }

  public synchronized Model model() {
    if (model == null) {
      model =
          new Model(
              Mission.of(scenario, span, store().read(Kind.EPHEMERIS, Kind.DATA, 0)),
              effects,
              chunks);
    }
    return model;
  }

  synchronized TransitSearch transitSearch() {
    if (search == null) {
      search = new TransitSearch(model().mission());
    }
    return search;
  }

  public Shard shard(int shard) {
    return derived(
        "shard",
        Kind.DATA,
        shard,
        () ->
            Shard.of(
                store().read(Kind.SOURCES, Kind.DATA, shard),
                store().read(Kind.COVERAGE, Kind.DATA, shard).knots()));
  }

  public Vectors sources(int generation, int shard) {
    return vectors(Kind.SOURCE_STATE, generation, shard, PARAMETERS * shard(shard).size());
  }

  public Vectors attitude(int generation, int chunk) {
    return vectors(Kind.ATTITUDE_STATE, generation, chunk, 3 * chunks.size(chunk));
  }

  public Vectors effectState(int generation) {
    return vectors(Kind.EFFECT_STATE, generation, 0, effects.size());
  }

  /** Null stands for the formal weights. */
  public @Nullable ShardWeights weights(int generation, int shard) {
    return generation == NONE ? null : get(Kind.WEIGHTS, generation, shard);
  }

  /** The excess variances of a group of time bins, uas^2. */
  public double[] attitudeNoise(int generation, int group) {
    return generation == NONE
        ? new double[AttitudeNoise.BINS_PER_GROUP]
        : get(Kind.ATTITUDE_NOISE, generation, group);
  }

  AttitudeBlock attitudeBlock(int generation, int chunk) {
    return derived(
        Kind.ATTITUDE_NORMALS,
        generation,
        chunk,
        () -> {
          AttitudeNormals normals = store().read(Kind.ATTITUDE_NORMALS, generation, chunk);
          return new AttitudeBlock(chunks, chunk, normals.blocks(), normals.active());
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

  BorderModes attitudeModes(int generation, int chunk) {
    return new BorderModes(Border.columns(effects), get(Kind.BORDER_MODES, generation, chunk));
  }

  public EffectBlock effectBlock(int generation) {
    return new EffectBlock(effects, get(Kind.EFFECT_NORMALS, generation, 0));
  }

  /** Reads a file through the cache. */
  public <T> T get(Kind<T> kind, int generation, int index) {
    return derived(kind, generation, index, () -> store().read(kind, generation, index));
  }

  /** Writes a file, and keeps its value for the next pass. */
  public <T> void put(Kind<T> kind, int generation, int index, T value) {
    if (!job.inMemory()) {
      store().write(kind, generation, index, value);
    }
    cache.put(new Slot(kind, index), generation, value);
  }

  /** A value that tasks share, and that any of them can compute again. */
  <T> T derived(Object name, int generation, int index, Supplier<T> compute) {
    return cache.get(new Slot(name, index), generation, compute);
  }

  private Vectors vectors(Kind<Vectors> kind, int generation, int index, int size) {
    return generation == NONE ? Vectors.zero(size) : get(kind, generation, index);
  }
}
