package org.sphaera.ingest.epoch;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.store.run.Generations.NONE;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.epoch.FieldAngleConverter;
import org.sphaera.epoch.SkyShards;
import org.sphaera.epoch.SourceMerger;
import org.sphaera.error.Examples;
import org.sphaera.ingest.sort.Ingest;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;
import org.sphaera.weights.InheritedWeights;

/**
 * Turns each shard's epoch astrometry into sources and field angles. Shards also send their ids to
 * keys by a hash, where an id that two shards hold is found.
 */
public record EpochConversion(Job job, @Nullable EarlierCycle earlier)
    implements Stages<EpochConversion.Ids> {
  /** One key for so many shards, so that a key's ids are few enough to hold. */
  private static final int SHARDS_PER_KEY = 64;

  /** Some ids of one shard. */
  public record Ids(List<String> ids) implements Serializable {}

  /**
   * What was converted.
   *
   * @param fast the sources that need a radial velocity, and have none
   */
  public record Converted(long measurements, boolean integerIds, Examples fast) {}

  /** A source as the earlier cycle left it. {@code weights} has its measurements alone. */
  private record Inherited(
      Source source, Observations observations, @Nullable ShardWeights weights) {}

  public Converted run(Engine engine) {
    engine.run(this);
    long measurements = 0;
    boolean integerIds = true;
    Examples fast = new Examples();
    for (int shard = 0; shard < job.shards(); shard++) {
      double[] found = job.store().read(Kind.SCRATCH.named("of-converted"), Kind.DATA, shard);
      measurements += (long) found[0];
      integerIds &= found[1] > 0;
      if (found.length > 2) {
        List<Source> sources = job.store().read(Kind.SOURCES, Kind.DATA, shard);
        Arrays.stream(found).skip(2).forEach(index -> fast.add(sources.get((int) index).id()));
      }
    }
    return new Converted(measurements, integerIds, fast);
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Ids> send) {
    Store store = job.store();
    Workspace workspace = job.workspace();
    FieldAngleConverter converter =
        new FieldAngleConverter(
            workspace.problem().mission(), Mission.referenceEpoch(job.settings()));
    List<EpochAstrometry> epochs = store.read(Kind.EPOCHS, Kind.DATA, shard);
    List<FieldAngleConverter.Converted> converted =
        epochs.stream().map(converter::convert).toList();
    List<Source> sources = converted.stream().map(FieldAngleConverter.Converted::source).toList();
    Observations[] observations =
        converted.stream()
            .map(FieldAngleConverter.Converted::observations)
            .toArray(Observations[]::new);
    store.write(
        Kind.SOURCES,
        Kind.DATA,
        shard,
        earlier == null ? sources : inherit(earlier, shard, sources, observations));
    Coverage coverage =
        store
            .observations(shard)
            .write(
                workspace.problem().knots(),
                out -> Arrays.stream(observations).forEachOrdered(out));
    store.write(Kind.COVERAGE, Kind.DATA, shard, coverage);
    DoubleStream counts =
        DoubleStream.of(
            coverage.alongScan(),
            sources.stream().map(Source::id).allMatch(Source::isIntegerId) ? 1 : 0);
    IntStream fast =
        IntStream.range(0, sources.size()).filter(i -> converted.get(i).needsRadialVelocity());
    store.write(
        Kind.SCRATCH.named("of-converted"),
        Kind.DATA,
        shard,
        DoubleStream.concat(counts, fast.asDoubleStream()).toArray());
    int keys = job.shards() / SHARDS_PER_KEY + 1;
    sources.stream()
        .map(Source::id)
        .collect(Collectors.groupingBy(id -> Math.floorMod(id.hashCode(), keys)))
        .forEach((key, ids) -> send.accept(new Ids(ids), key));
  }

  @Override
  public void gather(int key, List<Ids> messages) {
    Set<String> seen = new HashSet<>();
    for (Ids shard : messages) {
      for (String id : shard.ids) {
        if (!seen.add(id)) {
          throw SourceMerger.twoPlaces(id);
        }
      }
    }
  }

  /** Starts each source from the earlier cycle's solution, and writes the weights that it keeps. */
  private List<Source> inherit(
      EarlierCycle cycle, int shard, List<Source> sources, Observations[] observations) {
    Map<String, Inherited> old = new HashMap<>();
    Set<String> wanted = sources.stream().map(Source::id).collect(Collectors.toSet());
    double[] cuts = job.store().read(Kind.EPOCH_SHARDS, Kind.DATA, 0);
    for (int index : SkyShards.stored(cuts).overlapping(shard, cycle.shards())) {
      readShard(cycle, index, wanted, old);
    }
    List<Source> continued = new ArrayList<>();
    List<ShardWeights> weights = new ArrayList<>();
    Observations[] before = new Observations[sources.size()];
    for (Source source : sources) {
      Inherited inherited = old.get(source.id());
      before[continued.size()] = inherited == null ? new Observations() : inherited.observations;
      weights.add(
          inherited == null || inherited.weights == null
              ? ShardWeights.ofNewSource(
                  Objects.requireNonNull(source.singleFit()).excessNoiseUas())
              : inherited.weights);
      continued.add(
          inherited == null || !inherited.source.inherited()
              ? source
              : source.continuedFrom(withVelocityOf(source, inherited.source.reference()), true));
    }
    if (cycle.solution().weights() != NONE) {
      job.store()
          .write(
              Kind.WEIGHTS,
              Ingest.INHERITED,
              shard,
              InheritedWeights.of(ShardWeights.joined(weights), before, observations));
    }
    return continued;
  }

  /** The new files may be the first to give a radial velocity. */
  private static Astrometry withVelocityOf(Source source, Astrometry solution) {
    return solution.withRadialMotion(source.radialRate() * solution.parallax());
  }

  private static void readShard(
      EarlierCycle cycle, int shard, Set<String> wanted, Map<String, Inherited> out) {
    Store store = cycle.store();
    Generations solution = cycle.solution();
    List<Source> sources = store.read(Kind.SOURCES, Kind.DATA, shard);
    double[] x = store.read(Kind.SOURCE_STATE, solution.state(), shard).x();
    BitSet solved = store.read(Kind.SOURCE_FACTORS, solution.normals(), shard).solved();
    ShardWeights weights =
        solution.weights() == NONE ? null : store.read(Kind.WEIGHTS, solution.weights(), shard);
    int[] first = {0};
    store
        .observations(shard)
        .forEach(
            (index, observations) -> {
              Source source = sources.get(index);
              if (wanted.contains(source.id())) {
                Astrometry solvedAt =
                    source.corrected(
                        Arrays.copyOfRange(x, PARAMETERS * index, PARAMETERS * (index + 1)));
                out.put(
                    source.id(),
                    new Inherited(
                        source.continuedFrom(solvedAt, solved.get(index)),
                        observations.sorted(),
                        weights == null
                            ? null
                            : weights.ofSource(index, first[0], observations.count)));
              }
              first[0] += observations.count;
            });
  }
}
