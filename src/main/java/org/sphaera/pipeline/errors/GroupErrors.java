package org.sphaera.pipeline.errors;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Triad;
import org.sphaera.kernel.Functionals;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.OperatorFiles;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The variances of many functions c'x at once, in threes. With l = L C c the load that a function
 * puts on the instrument, and K the preconditioner with its coarse level,
 *
 * <pre>
 *   variance = c'C c + l' inverse(K) l + the mean square of what K misses of c'x in the draws
 * </pre>
 *
 * <p>The middle term is summed with the normals, where each three functions are like a further
 * cell.
 *
 * @param solution after such a pass
 */
public record GroupErrors(Job job, Generations solution, Lanes lanes)
    implements Stages.Summing<Blocks> {
  private static final Kind<Blocks> RESULT = Kind.COARSE_BLOCKS;

  /**
   * In the place of a block's column: P'b of a cell, and c'x of a group. Any other block is c'C c
   * of two groups.
   */
  private static final int LOADS = Integer.MAX_VALUE;

  private static final int VALUES = LOADS - 1;

  private int length(int row, int column) {
    return column == LOADS
        ? SourceTerms.COLUMNS * lanes.draws()
        : column == VALUES ? PARAMETERS * lanes.ends().size() : SourceBlock.MATRIX;
  }

  @Override
  public void sweep(int index, ObjIntConsumer<Blocks> send) {
    Workspace workspace = job.workspace();
    Shard shard = workspace.shard(index);
    SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, solution.normals(), index);
    SkyCells cells = workspace.cells(solution.normals());
    BlockSums sums = new BlockSums(this::length);
    DMatrixRMaj fits = lanes.fits(job, index, shard.size(), x -> x);
    for (int source : factors.primary().stream().toArray()) {
      Triad triad = shard.triads()[source];
      int cell = cells.holding(triad.r());
      sums.add(
          cell,
          LOADS,
          Small.between(
                  SourceTerms.pattern(cells, cell, triad, factors.holdsParallax(source)),
                  Cholesky.of(factors.of(source)).inverse(),
                  Small.part(fits, PARAMETERS * source, PARAMETERS, 0, fits.numCols))
              .data);
    }
    DMatrixRMaj responses =
        lanes.responses(job, index, shard, factors, new OperatorFiles(workspace, solution, index));
    Functionals.byThrees(workspace.get(Kind.LOAD, Kind.DATA, index))
        .forEach(
            (source, groups) ->
                groups.forEach(
                    (group, c) -> {
                      sums.add(
                          group,
                          VALUES,
                          Small.transposedTimes(
                                  c,
                                  Small.part(
                                      responses,
                                      PARAMETERS * source,
                                      PARAMETERS,
                                      0,
                                      responses.numCols))
                              .data);
                      groups.forEach(
                          (other, d) ->
                              sums.add(group, other, Small.between(c, factors.of(source), d).data));
                    }));
    send.accept(sums.sums(), TOTALS);
  }

  @Override
  public Blocks addUp(List<Blocks> parts) {
    return BlockSums.of(parts, this::length).sums();
  }

  @Override
  public void gather(int key, List<Blocks> parts) {
    job.store().write(RESULT, lanes.generation(), 0, addUp(parts));
  }

  /**
   * The variance of each pattern plus some of the last six.
   *
   * @param normals the sums for E of the pass that made the normals
   * @param ofLast for each pattern before those six, their factors
   */
  public double[] run(Engine engine, Blocks normals, double[][] ofLast) {
    engine.run(this);
    BlockSums sums =
        BlockSums.of(List.of(job.store().read(RESULT, lanes.generation(), 0)), this::length);
    CoarseInverse inverse = CoarseInverse.of(job.workspace(), solution);
    CoarseSpace space = inverse.space();
    BlockSums felt = BlockSums.of(List.of(normals), space::length);
    double[][] drawn =
        inverse.solve(
            IntStream.range(0, space.cells())
                .mapToObj(cell -> sums.matrix(cell, LOADS, SourceTerms.COLUMNS))
                .toList());
    int count = ofLast.length;
    // For each pattern, a vector whose dot products are its covariances through the coarse level
    // and the lanes.
    IntFunction<double[]> root =
        pattern -> {
          double[] t = new double[space.size()];
          int group = space.cells() + pattern / 3;
          for (int cell = 0; cell < space.cells(); cell++) {
            System.arraycopy(
                felt.find(group, cell),
                PARAMETERS * (pattern % 3),
                t,
                space.index(cell, 0),
                PARAMETERS);
          }
          IntStream.range(space.modes(), space.dense())
              .forEach(
                  j ->
                      t[space.index(CoarseSpace.DENSE, j)] =
                          felt.find(CoarseSpace.DENSE, group)[PARAMETERS * j + pattern % 3]);
          double[] values =
              Small.part(
                      sums.matrix(pattern / 3, VALUES, PARAMETERS),
                      pattern % 3,
                      1,
                      0,
                      lanes.ends().size())
                  .data;
          IntStream.range(0, drawn.length)
              .forEach(draw -> values[lanes.functions() + draw] += Sums.dot(t, drawn[draw]));
          inverse.factor().whiten(new double[][] {t}, space.modes());
          return DoubleStream.concat(Arrays.stream(t), Arrays.stream(values)).toArray();
        };
    // The later pattern comes first. The chunks have summed -l' inverse(N_a) l.
    ToDoubleBiFunction<Integer, Integer> near =
        (p, q) ->
            sums.find(p / 3, q / 3)[PARAMETERS * (p % 3) + q % 3]
                - felt.find(space.cells() + p / 3, space.cells() + q / 3)[
                    PARAMETERS * (p % 3) + q % 3];
    List<double[]> last = IntStream.range(count, count + FrameRotator.SIZE).mapToObj(root).toList();
    return IntStream.range(0, count)
        .mapToDouble(
            pattern -> {
              double[] vector = root.apply(pattern);
              double variance = near.applyAsDouble(pattern, pattern);
              for (int i = 0; i < last.size(); i++) {
                double factor = ofLast[pattern][i];
                Sums.add(Sums.scaled(last.get(i), factor), vector);
                variance += 2 * factor * near.applyAsDouble(count + i, pattern);
                for (int j = 0; j <= i; j++) {
                  variance +=
                      (i == j ? 1 : 2)
                          * factor
                          * ofLast[pattern][j]
                          * near.applyAsDouble(count + i, count + j);
                }
              }
              return variance + Sums.dot(vector, vector);
            })
        .toArray();
  }
}
