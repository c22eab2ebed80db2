package org.sphaera.driver.solve;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.driver.session.Session;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.pipeline.covariance.LoadSolve;
import org.sphaera.pipeline.covariance.NormalProduct;
import org.sphaera.pipeline.covariance.Preconditioning;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The covariances of linear functions of the unknowns. For two functions c'x and d'x that is c'
 * inverse(N) d: one solve with d as the right-hand side, and no data.
 *
 * <p>CG raises each variance by alpha rho in a step, and never beyond the truth. Its error is the
 * square of that of x, so a rough solve serves.
 */
public final class CovarianceSolver {
  /** The right-hand sides that share a pass. Each holds four vectors as long as the attitude. */
  private static final int TOGETHER = 8;

  /** A solve that has not ended by then has met a problem too ill conditioned to trust. */
  private static final int MAX_STEPS = 300;

  /** Each step adds a share of what the one before did. That share is taken to be at least this. */
  private static final double LEAST_RATIO = 1.0 / 3;

  /**
   * And at most this, which lets a step that gains as much as the last end a solve only if both are
   * tiny.
   */
  private static final double LARGEST_RATIO = 0.95;

  private final Session session;
  private final Generations solution;
  private final int firstGeneration;
  private int generation;

  /** A solver that writes scratch files under the generations after {@code serial}. */
  public CovarianceSolver(Session session, Generations solution, int serial) {
    this.session = session;
    this.solution = solution;
    firstGeneration = serial;
    generation = serial;
  }

  /** The passes made so far. */
  public int passes() {
    return generation - firstGeneration;
  }

  /**
   * The covariance matrix of the functions, in uas, uas/yr and the effects' units. The row of one
   * that did not converge is NaN.
   *
   * @param precision the share of a variance that may be left, as the last two steps foretell it
   */
  public double[][] solve(Functionals functions, double precision) {
    double[][] covariance = new double[functions.count()][];
    int batches = (functions.count() + TOGETHER - 1) / TOGETHER;
    for (int batch = 0; batch < batches; batch++) {
      int from = functions.count() * batch / batches;
      int count = functions.count() * (batch + 1) / batches - from;
      boolean unpacked =
          !session.job().workspace().briefTransits() || solution.operator() == Generations.NONE;
      LoadSolve step =
          new LoadSolve(
              session.job(), solution, functions, from, count, generation + 1, true, unpacked);
      List<Column> columns =
          IntStream.range(from, from + count)
              .mapToObj(function -> new Column(function, functions.count()))
              .toList();
      iterate(step, columns, precision);
      columns.forEach(column -> covariance[column.function] = column.result());
    }
    return covariance;
  }

  private void iterate(LoadSolve start, List<Column> columns, double precision) {
    Workspace workspace = session.job().workspace();
    int size = workspace.coarseSpace().columns();
    double[] matrix =
        size == 0 ? new double[0] : workspace.get(Kind.COARSE_MATRIX, solution.normals(), 0);
    for (LoadSolve step = start;
        step.generation() - start.generation() < MAX_STEPS;
        step = step.next()) {
      generation = step.generation();
      double[] beta = columns.stream().mapToDouble(column -> column.beta).toArray();
      BitSet done = new BitSet();
      IntStream.range(0, beta.length).filter(j -> columns.get(j).done()).forEach(done::set);
      List<NormalProduct.Found> found =
          session.run("Covariance pass", 1, () -> 0, new NormalProduct(step, beta, done)::run);
      double[] alpha = new double[columns.size()];
      double[][] amplitudes = new double[columns.size()][];
      for (int j = 0; j < alpha.length; j++) {
        alpha[j] = columns.get(j).advance(found.get(j), step.first(), precision);
        amplitudes[j] = CoarseSpace.solve(matrix, size, size, columns.get(j).coarseResidual);
      }
      if (columns.stream().allMatch(Column::done)) {
        break;
      }
      double[] rho = new Preconditioning(step, alpha, amplitudes).run(session.engine());
      for (int j = 0; j < alpha.length; j++) {
        columns.get(j).redirect(rho[j], amplitudes[j]);
      }
      session.job().store().delete(Kind.LOAD_RESIDUAL, generation - 1);
    }
  }

  /** The scalars of one function's CG. */
  private static final class Column {
    final int function;
    double[] coarseResidual = new double[0];
    double beta;
    private final double[] covariances;
    private double rho;
    private double lastGain = Double.NaN;
    private boolean done;

    Column(int function, int functions) {
      this.function = function;
      covariances = new double[functions];
    }

    /** Takes the step along p, and returns its length. */
    double advance(NormalProduct.Found found, boolean first, double precision) {
      double alpha =
          first ? 1 : !done() && rho > 0 && found.curvature() > 0 ? rho / found.curvature() : 0;
      coarseResidual = first ? new double[found.coarse().length] : coarseResidual;
      for (int i = 0; i < coarseResidual.length; i++) {
        coarseResidual[i] += alpha * found.coarse()[i];
      }
      for (int other = 0; other < covariances.length; other++) {
        covariances[other] +=
            other == function && !first ? alpha * rho : alpha * found.values()[other];
      }
      if (!first && !done) {
        double gain = alpha * rho;
        double ratio = Math.max(LEAST_RATIO, Math.min(LARGEST_RATIO, gain / lastGain));
        done = gain == 0 || gain * ratio / (1 - ratio) <= precision * covariances[function];
        lastGain = gain;
      }
      return alpha;
    }

    void redirect(double fineRho, double[] amplitudes) {
      double next = fineRho;
      for (int i = 0; i < amplitudes.length; i++) {
        next += amplitudes[i] * coarseResidual[i];
      }
      beta = rho > 0 && !done() ? next / rho : 0;
      rho = next;
    }

    boolean done() {
      return done;
    }

    double[] result() {
      if (!done()) {
        Arrays.fill(covariances, Double.NaN);
      }
      return covariances;
    }
  }
}
