package org.sphaera.run;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.store.run.Generations.NONE;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.statistics.CommonModes;
import org.sphaera.statistics.ResidualStatistics;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;

/** The sources of one shard, put together from the files of a run's solution. */
public final class SolvedShard {
  /** The error that a catalogue gives a parallax that was held: with 0 it could not be a prior. */
  private static final double HELD_UAS = 0x1p-10;

  private final StoredRun run;
  private final Commit commit;
  private final Store store;
  private final int shard;
  private final List<Source> sources;

  public SolvedShard(StoredRun run, int shard) {
    this.run = run;
    this.shard = shard;
    commit = run.commit;
    store = run.directory.store();
    sources = store.read(Kind.SOURCES, Kind.DATA, shard);
  }

  /** The solved corrections, in the catalogue's frame. */
  public double[] corrections() {
    double[] x =
        commit.getSample() != null && !run.hasCatalogue()
            ? new double[PARAMETERS * sources.size()]
            : store.read(Kind.SOURCE_STATE, run.solution(), shard).x();
    double[] rotation = run.rotation();
    for (int i = 0; rotation.length > 0 && i < sources.size(); i++) {
      FrameRotator.rotateSource(sources.get(i).reference().triad(), rotation, x, PARAMETERS * i);
    }
    return x;
  }

  public List<SolvedSource> sources(boolean withHistory) {
    Generations generations = run.generations();
    double[] x = corrections();
    SourceFactors factors =
        generations.normals() == NONE
            ? SourceFactors.empty(sources.size())
            : store.read(Kind.SOURCE_FACTORS, generations.normals(), shard);
    double[] covariance =
        run.hasCatalogue() && commit.getEnding().getFullErrors()
            ? store.read(Kind.SOURCE_COVARIANCE, run.solution(), shard)
            : factors.covariance();
    ShardWeights weights =
        generations.weights() == NONE
            ? null
            : store.read(Kind.WEIGHTS, generations.weights(), shard);
    ResidualStatistics statistics =
        run.hasCatalogue() ? store.read(Kind.STATISTICS, run.solution(), shard) : null;
    List<double[]> history =
        withHistory ? new ParallaxHistory(store, commit).of(shard, sources.size()) : List.of();
    return IntStream.range(0, sources.size())
        .mapToObj(
            i ->
                new SolvedSource(
                    sources.get(i),
                    factors.solved().get(i),
                    factors.primary().get(i),
                    factors.holdsParallax(i),
                    Arrays.copyOfRange(x, PARAMETERS * i, PARAMETERS * (i + 1)),
                    covariance(covariance, i, sources.get(i), factors),
                    weights == null ? 0 : weights.excessNoiseUas()[i],
                    weights == null ? 0 : weights.significance()[i],
                    statistics == null ? null : statistics.quality().get(i),
                    history.stream().mapToDouble(parallaxes -> parallaxes[i]).toArray()))
        .toList();
  }

  private double[] covariance(double[] all, int index, Source source, SourceFactors factors) {
    double[] own =
        Arrays.copyOfRange(all, SourceBlock.MATRIX * index, SourceBlock.MATRIX * (index + 1));
    if (factors.holdsParallax(index)) {
      own[(PARAMETERS + 1) * Astrometry.PARALLAX] = HELD_UAS * HELD_UAS;
    } else if (run.hasCatalogue()
        && factors.solved().get(index)
        && !commit.getEnding().getSharedCovariance().isEmpty()) {
      Sums.add(
          CommonModes.covariance(
              source.reference().triad(), Journal.array(commit.getEnding().getSharedCovariance())),
          own);
    }
    return own;
  }
}
