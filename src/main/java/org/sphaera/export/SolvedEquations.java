package org.sphaera.export;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.run.SolvedShard;
import org.sphaera.run.StoredRun;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/**
 * The design equations at a run's solution, source by source.
 *
 * @param attitude the correction at all knots
 */
public record SolvedEquations(StoredRun run, double[] attitude) {
  /**
   * A source with its equations, which are valid during the call only.
   *
   * @param index its place in its shard
   * @param read null unless the run was made from epoch astrometry
   */
  public record Visit(
      int index, SolvedSource source, @Nullable EpochAstrometry read, DesignEquations equations) {}

  public SolvedEquations(StoredRun run) {
    this(run, run.attitudeCorrection());
  }

  /** Visits the sources that pass a test. */
  public void forEach(Predicate<SolvedSource> wanted, Consumer<Visit> visitor) {
    for (int shard = 0; shard < run.shards(); shard++) {
      forEachIn(shard, wanted, visitor);
    }
  }

  public void forEachIn(int shard, Predicate<SolvedSource> wanted, Consumer<Visit> visitor) {
    List<SolvedSource> sources = run.sources(shard, false);
    if (sources.stream().noneMatch(wanted)) {
      return;
    }
    DesignEquations equations = equations(shard);
    double[] x = new SolvedShard(run, shard).corrections();
    Store store = run.directory.store();
    List<EpochAstrometry> read =
        run.commit.getOrigin().getEpochAstrometry()
            ? store.read(Kind.EPOCHS, Kind.DATA, shard)
            : List.of();
    store
        .observations(shard)
        .forEach(
            (index, observations) -> {
              equations.calculate(index, observations, x);
              SolvedSource source = sources.get(index);
              if (wanted.test(source)) {
                visitor.accept(
                    new Visit(index, source, read.isEmpty() ? null : read.get(index), equations));
              }
            });
  }

  private DesignEquations equations(int index) {
    Shard shard = run.workspace.shard(index);
    double[] local = shard.knots().gather(new Chunks(attitude.length / 3, 1), whole -> attitude);
    return new DesignEquations(
        run.problem(),
        shard,
        new DesignEquations.Instrument(local, run.workspace.effectState(run.solution()).x()),
        run.workspace.weights(run.generations().weights(), index));
  }
}
