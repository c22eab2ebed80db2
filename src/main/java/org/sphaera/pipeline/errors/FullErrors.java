package org.sphaera.pipeline.errors;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.codec.Kind;

/**
 * The pipeline that puts the parts together, and writes each source's covariance; {@link
 * SharedPart} has the equation.
 */
public record FullErrors(SharedPart shared) implements Stages.Summing<double[]> {
  /**
   * With so many draws a source's own are a better guide to the shape of what they add than its
   * other errors are.
   */
  public static final int ENOUGH_DRAWS = 16;

  /**
   * Without draws, the errors miss about this much of the share that the instrument has in their
   * variance.
   */
  private static final double MISSED = 0.12;

  /** The attitude's share takes each transit's mean geometry, which leaves about this much. */
  private static final double LEAST_DOUBT = 0.01;

  private static final Kind<double[]> DOUBT = Kind.SCRATCH.named("of-doubt");

  /**
   * What all sources have in common.
   *
   * @param modes the covariance of the {@link CommonModes}
   * @param outside the part of it that is not due to the run's own measurements
   * @param knownTo the RMS share by which the formal errors may be off
   */
  public record Result(double[] modes, double[] outside, double knownTo) {}

  public Result run(Engine engine) {
    engine.run(shared);
    engine.run(this);
    double[] all = job().store().read(SharedPart.RESULT, Kind.DATA, 0);
    int size = CommonModes.SIZE * CommonModes.SIZE;
    return new Result(
        Arrays.copyOfRange(all, all.length - 2 * size, all.length - size),
        Arrays.copyOfRange(all, all.length - size, all.length),
        job().store().read(DOUBT, Kind.DATA, 0)[0]);
  }

  @Override
  public Job job() {
    return shared.job();
  }

  @Override
  public void sweep(int index, ObjIntConsumer<double[]> send) {
    Workspace workspace = job().workspace();
    double[] cells = workspace.get(SharedPart.RESULT, Kind.DATA, 0);
    SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, shared.solution().normals(), index);
    int width = SourceTerms.COLUMNS + shared.own().vectors();
    double[] out = new double[factors.covariance().length];
    double[] doubts = new double[2];
    SourceTerms.forEach(
        shared,
        index,
        source -> {
          DMatrixRMaj cell =
              Small.at(
                  cells, SourceTerms.COLUMNS * width * source.cell(), SourceTerms.COLUMNS, width);
          System.arraycopy(
              covariance(source, cell, factors.of(source.source()), doubts).data,
              0,
              out,
              SourceBlock.MATRIX * source.source(),
              SourceBlock.MATRIX);
        });
    job().store().write(Kind.SOURCE_COVARIANCE, shared.solution().state(), index, out);
    send.accept(doubts, TOTALS);
  }

  @Override
  public double[] addUp(List<double[]> parts) {
    double[] sums = new double[2];
    parts.forEach(part -> Sums.add(part, sums));
    return sums;
  }

  @Override
  public void gather(int key, List<double[]> parts) {
    double[] sums = addUp(parts);
    job()
        .store()
        .write(
            DOUBT,
            Kind.DATA,
            0,
            new double[] {
              StrictMath.hypot(LEAST_DOUBT, Math.sqrt(sums[1] / Math.max(1, sums[0])))
            });
  }

  /**
   * Also counts the source in {@code doubts}, and adds the square of the share by which its errors
   * may be off.
   */
  private DMatrixRMaj covariance(
      SourceTerms source, DMatrixRMaj cell, DMatrixRMaj alone, double[] doubts) {
    int columns = SourceTerms.COLUMNS;
    Lanes lanes = shared.own().lanes();
    DMatrixRMaj sum =
        CommonOps_DDRM.add(
            source.own(),
            Small.carried(source.pattern(), Small.part(cell, 0, columns, 0, columns)),
            null);
    DMatrixRMaj turned =
        Small.times(
            Small.part(source.pattern(), 0, PARAMETERS, PARAMETERS, FrameRotator.SIZE),
            Small.transposedTimes(
                Small.part(source.functions(), 0, PARAMETERS, 0, FrameRotator.SIZE), source.own()));
    Small.add(sum, 0, 0, -1, turned);
    Small.add(sum, 0, 0, -1, CommonOps_DDRM.transpose(turned, null));
    DMatrixRMaj e = source.vectors().copy();
    if (e.numCols > 0) {
      CommonOps_DDRM.multAdd(
          -1, source.pattern(), Small.part(cell, 0, columns, columns, e.numCols), e);
    }
    DMatrixRMaj drawn = Small.outer(Small.part(e, 0, PARAMETERS, lanes.functions(), lanes.draws()));
    double added = meanRatio(drawn, source.own());
    double trust = Math.min(1, (double) lanes.draws() / ENOUGH_DRAWS);
    Small.add(sum, 0, 0, 1, Small.outer(e));
    Small.add(sum, 0, 0, trust - 1, drawn);
    Small.add(sum, 0, 0, (1 - trust) * added, source.own());
    // An error goes as the root of the variance. The five parameters' draws are not quite
    // independent.
    double doubt =
        lanes.draws() == 0
            ? MISSED * (1 - meanRatio(alone, source.own()))
            : added
                / Math.max(1, meanRatio(sum, source.own()))
                / Math.sqrt(2 * lanes.draws() * (3 - 2 * trust));
    doubts[0]++;
    doubts[1] += doubt * doubt;
    // Rounding may take a variance below zero where three sources define the frame by themselves.
    IntStream.range(0, PARAMETERS).forEach(j -> sum.set(j, j, Math.abs(sum.get(j, j))));
    return sum;
  }

  /** Of the variances of two matrices, over the parameters that are not held. */
  private static double meanRatio(DMatrixRMaj a, DMatrixRMaj b) {
    return IntStream.range(0, PARAMETERS)
        .filter(j -> b.get(j, j) > 0)
        .mapToDouble(j -> a.get(j, j) / b.get(j, j))
        .average()
        .orElse(0);
  }
}
