package org.sphaera.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Triad;
import org.sphaera.comparison.Difference;
import org.sphaera.driver.SolvedSource;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.Functionals;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.errors.FullErrors;
import org.sphaera.pipeline.errors.GroupErrors;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.solve.CovarianceSolver;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.codec.Kind;

/**
 * The exact covariances of linear functions of a run's catalogue.
 *
 * <p>The frame's fit takes the rotation K x from every solution, and R turns that into moves of the
 * sources. A function c'x of the catalogue is therefore the function c - K'R'c of the unknowns.
 */
final class CatalogueCovariance {
  private final StoredRun run;
  private final int count;

  /** For each function, how the {@link CommonModes} move it. */
  private final double[][] ofModes;

  private final @Nullable SolutionFrame frame;

  /** Says what the functions take from a source. */
  @FunctionalInterface
  interface Terms {
    /** Gives {@code out} five factors, and the number of their function, for each that has any. */
    void of(SolvedSource source, ObjIntConsumer<double[]> out);
  }

  CatalogueCovariance(StoredRun run, int count) {
    this.run = run;
    this.count = count;
    ofModes = new double[count][CommonModes.SIZE];
    frame = run.problem().frame() == Frame.FREE ? run.frame() : null;
  }

  /** The matrix in uas and uas/yr, and the passes that it took. */
  record Result(double[][] covariance, int passes) {}

  /**
   * Solves in a session that is {@link Session#asking} of the run; see {@link
   * CovarianceSolver#solve}.
   */
  Result solve(Session session, Terms terms, double precision) {
    return with(
        session,
        terms,
        false,
        solver -> {
          double[][] mix = new double[count][count + FrameRotator.SIZE];
          for (int function = 0; function < count; function++) {
            mix[function][function] = 1;
            System.arraycopy(
                Sums.scaled(ofModes[function], -1), 0, mix[function], count, FrameRotator.SIZE);
          }
          double[][] covariance = solver.solve(Functionals.ofSources(mix), precision);
          IntStream.range(0, count * count)
              .forEach(n -> covariance[n / count][n % count] += fromOutside(n / count, n % count));
          return new Result(covariance, solver.passes());
        });
  }

  /**
   * The variances alone, as one row, to a few per cent and in a time that hardly grows with their
   * number. They come in threes.
   */
  Result estimate(Session session, Terms terms) {
    return with(
        session,
        terms,
        true,
        solver -> {
          GroupErrors errors =
              new GroupErrors(
                  session.job(), solver.solution(), solver.lanes(FullErrors.ENOUGH_DRAWS));
          double[][] ofFrame =
              Arrays.stream(ofModes).map(row -> Sums.scaled(row, -1)).toArray(double[][]::new);
          double[] variances =
              session.run(
                  "Summing the groups",
                  1,
                  () -> 0,
                  engine -> errors.run(engine, solver.ofFunctions(), ofFrame));
          Arrays.setAll(variances, i -> variances[i] + fromOutside(i, i));
          return new Result(new double[][] {variances}, solver.passes());
        });
  }

  private Result with(
      Session session, Terms terms, boolean inGroups, Function<CovarianceSolver, Result> work) {
    try {
      for (int shard = 0; shard < run.shards(); shard++) {
        session.job().store().write(Kind.LOAD, Kind.DATA, shard, patterns(shard, terms));
      }
      return work.apply(
          new CovarianceSolver(
              session,
              run.generations().withState(run.solution()),
              session.commit().getSerial(),
              inGroups));
    } catch (DamagedFileException e) {
      throw new RunFailedException(
          "%s; the run is damaged, or is being solved further. 'solve' it, and repeat this command"
              .formatted(e.getMessage()),
          e);
    }
  }

  /** What the frame's given values or an earlier run add to the covariance of two functions. */
  private double fromOutside(int first, int second) {
    List<Double> modes = run.commit.getEnding().getModesFromOutside();
    return IntStream.range(0, modes.size())
        .mapToDouble(
            n ->
                ofModes[first][n / CommonModes.SIZE]
                    * modes.get(n)
                    * ofModes[second][n % CommonModes.SIZE])
        .sum();
  }

  /** A shard's terms of each c, and then of the rows of K; adds its part of R'c. */
  private double[] patterns(int shard, Terms terms) {
    DoubleStream.Builder file = DoubleStream.builder();
    List<SolvedSource> sources = run.sources(shard, false);
    SourceFactors factors =
        run.workspace.get(Kind.SOURCE_FACTORS, run.generations().normals(), shard);
    double[] x = run.workspace.sources(run.solution(), shard).x();
    for (int source : factors.solved().stream().toArray()) {
      Triad triad = run.workspace.shard(shard).triads()[source];
      terms.of(
          sources.get(source),
          (c, function) -> {
            append(function, source, c, file);
            Sums.add(
                Small.transposedTimes(CommonModes.pattern(triad), DMatrixRMaj.wrap(c.length, 1, c))
                    .data,
                ofModes[function]);
          });
      Difference member = SolutionFrame.difference(run.workspace.shard(shard), factors, x, source);
      double[][] rows =
          member == null || frame == null || !frame.turns()
              ? new double[0][]
              : frame.fit.influence(member);
      for (int i = 0; i < Math.min(rows.length, FrameRotator.SIZE); i++) {
        append(count + i, source, rows[i], file);
      }
    }
    return file.build().toArray();
  }

  private static void append(int pattern, int source, double[] factors, DoubleStream.Builder file) {
    file.add(pattern).add(source);
    Arrays.stream(factors).forEach(file);
  }
}
