package org.sphaera.pipeline.task;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;
import static org.sphaera.store.run.Generations.NONE;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.attitude.AlongScanPrior;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.calibration.CoarseBasis;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.kernel.calibration.EffectBlock;
import org.sphaera.kernel.operator.CheapOperator;
import org.sphaera.kernel.operator.LinearCondenser;
import org.sphaera.kernel.operator.LinearModel;
import org.sphaera.kernel.operator.LinearOperator;
import org.sphaera.kernel.operator.UnpackedOperator;
import org.sphaera.kernel.problem.Model;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.TimeBins;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.measure.TransitSearch;
import org.sphaera.pipeline.task.WorkerCache.Slot;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.simulation.TrueAttitude;
import org.sphaera.statistics.AttitudeVariance;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.codec.AttitudeNormals;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;

/** One JVM's view of a run: its model, and its files behind a cache. It outlives the pipelines. */
public final class Workspace {
  /**
   * In a longer transit the scan turns by degrees. Only tiny missions have such, and they can
   * afford exact passes.
   */
  private static final double LONGEST_BRIEF_TRANSIT_S = 45_000;

  private final Job job;
  private final Scenario scenario;
  private final Interval span;
  private final KnotGrid knots;
  private final Chunks chunks;
  private final Effects effects;
  private final WorkerCache cache;
  private @Nullable Model model;
  private @Nullable TransitSearch search;
  private @Nullable TrueAttitude trueAttitude;

  /** A view that caches no more than so many bytes. */
  public Workspace(Job job, long cacheBytes) {
    this(job, new WorkerCache(cacheBytes));
  }

  /** A view behind a cache whose size the caller controls. */
  public Workspace(Job job, WorkerCache cache) {
    this.job = job;
    scenario = ScenarioFiles.parse(job.scenario(), "the run's scenario");
    span = new Interval(job.spanStart(), job.spanEnd());
    knots = Mission.knots(scenario, span);
    chunks = Chunks.of(knots.knots(), scenario.get(Keys.CHUNK_KNOTS));
    effects = EffectChoices.fitted(scenario, span);
    this.cache = cache;
  }

  public Job job() {
    return job;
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

  /** The bins in which the residuals of a solution are searched for patterns in time. */
  public TimeBins patternBins() {
    return TimeBins.of(knots, span, TimePattern.KNOTS_PER_BIN);
  }

  public CoarseSpace coarseSpace() {
    return new CoarseSpace(effects.modes().size(), scenario.priorsFixFrame());
  }

  /** The prior on a chunk's knots, overlap included. */
  public AlongScanPrior alongScanPrior(int chunk) {
    return scenario.get(AttitudeKeys.ALONG_SCAN_ONLY)
        ? AlongScanPrior.of(
            model().mission(),
            scenario.get(AttitudeKeys.PRIOR_MAS) * UAS_PER_MAS,
            chunks.from(chunk),
            chunks.to(chunk))
        : AlongScanPrior.NONE;
  }

  public TimeBins noiseBins() {
    return TimeBins.of(knots, span, scenario.get(Keys.ATTITUDE_BIN_KNOTS));
  }

  public synchronized Model model() {
    if (model == null) {
      model =
          new Model(
              Mission.of(scenario, span, store().read(Kind.REFERENCE_ATTITUDE, Kind.DATA, 0)),
              effects,
              chunks,
              coarseSpace());
    }
    return model;
  }

  public synchronized TransitSearch transitSearch() {
    if (search == null) {
      search = TransitSearch.of(model().mission());
    }
    return search;
  }

  public synchronized TrueAttitude trueAttitude() {
    if (trueAttitude == null) {
      trueAttitude = new TrueAttitude(scenario, model().mission().reference());
    }
    return trueAttitude;
  }

  public Shard shard(int shard) {
    return derived(
        "shard",
        Kind.DATA,
        shard,
        () ->
            Shard.of(
                store().read(Kind.SOURCES, Kind.DATA, shard),
                store().read(Kind.COVERAGE, Kind.DATA, shard).knots(),
                scenario.hasPriorCatalogue()
                    ? store().read(Kind.PRIORS, Kind.DATA, shard)
                    : List.of()));
  }

  public CgVectors sources(int generation, int shard) {
    return vectors(Kind.SOURCE_STATE, generation, shard, PARAMETERS * shard(shard).size());
  }

  public CgVectors attitude(int generation, int chunk) {
    return vectors(Kind.ATTITUDE_STATE, generation, chunk, 3 * chunks.size(chunk));
  }

  public CgVectors effectState(int generation) {
    return vectors(Kind.EFFECT_STATE, generation, 0, effects.size());
  }

  /** Null stands for the formal weights. */
  public @Nullable ShardWeights weights(int generation, int shard) {
    return generation == NONE ? null : get(Kind.WEIGHTS, generation, shard);
  }

  /** A shard's cheap operator, under the weights of the same generations. */
  public CheapOperator cheapOperator(Generations generations, int shard) {
    if (!generations.linear()) {
      return get(Kind.TRANSITS, generations.operator(), shard);
    }
    return briefTransits()
        ? linearOperator(generations, shard)
        : new UnpackedOperator(store().observations(shard), weights(generations.weights(), shard));
  }

  /** The operator for a cheap pass: the {@link #cheapOperator}, condensed if that can be done. */
  CheapOperator quickestOperator(Generations generations, int shard) {
    if (!generations.linear() || !condenses()) {
      return cheapOperator(generations, shard);
    }
    return derived(
        "condensed",
        generations.normals(),
        shard,
        () ->
            LinearCondenser.condense(
                linearOperator(generations, shard),
                get(Kind.SOURCE_FACTORS, generations.normals(), shard).primary()));
  }

  /** Whether one row for each transit can stand in for the linear model, under given weights. */
  boolean condenses() {
    return effects.size() == 0 && !scenario.priorsFixFrame() && briefTransits();
  }

  private LinearOperator linearOperator(Generations generations, int shard) {
    ShardWeights weights = weights(generations.weights(), shard);
    LinearModel linear = get(Kind.LINEAR_MODEL, generations.operator(), shard);
    return new LinearOperator(linear, weights == null ? linear.formalWeight() : weights.weight());
  }

  /** Whether a transit is short enough for one row of geometry to stand in for its measurements. */
  public boolean briefTransits() {
    double arcsec = 3600 * scenario.get(Keys.FIELD_AL_DEG);
    return arcsec / scenario.get(Keys.SPIN_ARCSEC_S) / scenario.get(Keys.SCALE)
        < LONGEST_BRIEF_TRANSIT_S;
  }

  /** The attitude's excess variance under a generation of weights. */
  public AttitudeVariance attitudeVariance(int generation) {
    return new AttitudeVariance(noiseBins(), group -> attitudeNoise(generation, group));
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
              chunks, chunk, normals.blocks(), normals.active(), alongScanPrior(chunk));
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

  public CoarseBasis attitudeBasis(int generation, int chunk) {
    return new CoarseBasis(coarseSpace().columns(), get(Kind.COARSE_BASIS, generation, chunk));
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
  public <T> T derived(Object name, int generation, int index, Supplier<T> compute) {
    return cache.get(new Slot(name, index), generation, compute);
  }

  private CgVectors vectors(Kind<CgVectors> kind, int generation, int index, int size) {
    return generation == NONE ? CgVectors.zero(size) : get(kind, generation, index);
  }
}
