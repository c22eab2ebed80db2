package org.sphaera.driver;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.comparison.Difference;
import org.sphaera.driver.session.Session;
import org.sphaera.driver.session.Solution;
import org.sphaera.driver.session.SolutionFrame;
import org.sphaera.driver.session.StoredRun;
import org.sphaera.driver.solve.CovarianceSolver;
import org.sphaera.error.RunFailedException;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.avro.Commit;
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
  private final double[][] mix;
  private final @Nullable SolutionFrame frame;

  /** The normals of the plain fit, which set the frame before format version 3. */
  private final PassSums plain = new PassSums();

  /** Says what the functions take from a source. */
  @FunctionalInterface
  interface Terms {
    /** Gives {@code out} five factors, and the number of their function, for each that has any. */
    void of(Solution source, ObjIntConsumer<double[]> out);
  }

  CatalogueCovariance(StoredRun run, int count) {
    this.run = run;
    this.count = count;
    mix = new double[count][count + FrameRotator.SIZE];
    frame = run.isTurned() ? run.frame() : null;
    if (frame == null && run.problem().frame() == Frame.FREE) {
      run.forEachSource(
          source -> {
            if (source.solved() && source.source().frameTarget() != null) {
              FrameRotator.addNormals(source.source().reference().triad(), plain);
            }
          });
    }
  }

  /** The matrix in uas and uas/yr, and the passes that it took. */
  record Result(double[][] covariance, int passes) {}

  /**
   * Solves in a session that is {@link Session#asking} of the run; see {@link
   * CovarianceSolver#solve}.
   */
  Result solve(Session session, Terms terms, double precision) {
    Commit commit = session.commit();
    try {
      for (int shard = 0; shard < run.shards(); shard++) {
        session.job().store().write(Kind.LOAD, Kind.DATA, shard, patterns(shard, terms));
      }
      CovarianceSolver solver =
          new CovarianceSolver(
              session, run.generations().withState(run.solution()), commit.getSerial());
      double[][] covariance = solver.solve(Functionals.ofSources(mix), precision);
      if (Arrays.stream(covariance).anyMatch(row -> Double.isNaN(row[0]))) {
        throw new RunFailedException(
            "the covariance did not converge in %d passes; the run's sky may be too uneven, or its effects degenerate"
                .formatted(solver.passes()));
      }
      return new Result(covariance, solver.passes());
    } catch (DamagedFileException e) {
      throw new RunFailedException(
          "%s; the run is damaged, or is being solved further. 'solve' it, and repeat this command"
              .formatted(e.getMessage()),
          e);
    }
  }

  /** A shard's terms of each c, and then of the rows of K; adds its part of R'c to the mix. */
  private double[] patterns(int shard, Terms terms) {
    DoubleStream.Builder file = DoubleStream.builder();
    List<Solution> sources = run.sources(shard, false);
    SourceFactors factors =
        run.workspace.get(Kind.SOURCE_FACTORS, run.generations().normals(), shard);
    double[] x = run.workspace.sources(run.solution(), shard).x();
    for (int source : factors.solved().stream().toArray()) {
      Triad triad = run.workspace.shard(shard).triads()[source];
      terms.of(
          sources.get(source),
          (c, function) -> {
            append(function, source, c, file);
            mix[function][function] = 1;
            double[] rotation = FrameRotator.project(triad, c, 0);
            for (int i = 0; i < rotation.length; i++) {
              mix[function][count + i] -= rotation[i];
            }
          });
      Difference member = SolutionFrame.difference(run.workspace.shard(shard), factors, x, source);
      double[][] rows =
          member == null
              ? new double[0][]
              : frame != null ? frame.fit.influence(member) : plainInfluence(triad);
      for (int i = 0; i < Math.min(rows.length, FrameRotator.SIZE); i++) {
        append(count + i, source, rows[i], file);
      }
    }
    return file.build().toArray();
  }

  /** All zeros if priors fix the frame. */
  private double[][] plainInfluence(Triad triad) {
    double[][] rows = new double[FrameRotator.SIZE][Astrometry.PARAMETERS];
    for (int i = 0; i < rows.length; i++) {
      double[] unit = new double[rows.length];
      unit[i] = 1;
      FrameRotator.rotateSource(
          triad, FrameRotator.solve(plain.all(PassSums.Sum.FRAME_NORMALS), unit), rows[i], 0);
    }
    return rows;
  }

  private static void append(int pattern, int source, double[] factors, DoubleStream.Builder file) {
    file.add(pattern).add(source);
    Arrays.stream(factors).forEach(file);
  }
}
