package org.sphaera.pipeline.covariance;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.calibration.CoarseBasis;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.Functionals;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * One step of the solution of N x = c for some {@link Functionals}. Each has a CG of its own, and
 * they share the passes. The sources are eliminated, so the vectors are the instrument's.
 *
 * @param solution the run's, with its weights, normals and cheap operator
 * @param from the first of the functions that are being solved for
 * @param count how many those are
 * @param generation under which the step writes; it reads the one before
 * @param first whether this step only brings the right-hand sides to the instrument
 * @param unpacked whether the design equations stand in for the cheap operator
 */
public record LoadSolve(
    Job job,
    Generations solution,
    Functionals functions,
    int from,
    int count,
    int generation,
    boolean first,
    boolean unpacked)
    implements Serializable {

  /** The next step. */
  public LoadSolve next() {
    return new LoadSolve(job, solution, functions, from, count, generation + 1, false, unpacked);
  }

  /** One function's part of an array that has those of all. */
  double[] column(double[] all, int j) {
    int size = all.length / count;
    return Arrays.copyOfRange(all, size * j, size * (j + 1));
  }

  /** The parts of all functions, end to end. */
  double[] joined(IntFunction<double[]> column) {
    double[] all = new double[0];
    for (int j = 0; j < count; j++) {
      double[] part = column.apply(j);
      all = j == 0 ? new double[count * part.length] : all;
      System.arraycopy(part, 0, all, j * part.length, part.length);
    }
    return all;
  }

  /** The sums that the effects and all chunks have left in a kind of file, added in order. */
  double[] total(Kind<double[]> kind) {
    Workspace workspace = job.workspace();
    double[] total = workspace.get(kind, generation, 0).clone();
    for (int chunk = 0; chunk < workspace.chunks().count(); chunk++) {
      Sums.add(workspace.get(kind, generation, chunk + 1), total);
    }
    return total;
  }

  /** The part of the coarse basis that belongs to a key: a chunk, or the effects. */
  CoarseBasis coarseBasis(int key) {
    Workspace workspace = job.workspace();
    if (workspace.coarseSpace().columns() == 0) {
      return new CoarseBasis(0, new double[0]);
    }
    return key == Stages.TOTALS
        ? workspace.effectBlock(solution.normals()).basis(workspace.coarseSpace())
        : workspace.attitudeBasis(solution.normals(), key);
  }
}
