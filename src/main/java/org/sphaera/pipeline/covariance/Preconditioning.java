package org.sphaera.pipeline.covariance;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.calibration.CoarseBasis;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.store.codec.Kind;

/**
 * Moves each residual by r = r + alpha u, and finds its update w by the run's own preconditioner.
 * Only chunks have work here.
 *
 * @param amplitudes for each function, those of the coarse space
 */
public record Preconditioning(LoadSolve step, double[] alpha, double[][] amplitudes)
    implements Stages<Boolean> {

  /** Returns each function's r.w, without the part of the coarse space. */
  public double[] run(Engine engine) {
    engine.run(this);
    return step.total(Kind.LOAD_UPDATE_SUMS);
  }

  @Override
  public Job job() {
    return step.job();
  }

  @Override
  public String name() {
    return "covariance-update-" + step.generation();
  }

  @Override
  public void sweep(int shard, ObjIntConsumer<Boolean> send) {
    for (int key = TOTALS; shard == 0 && key < job().workspace().chunks().count(); key++) {
      send.accept(true, key);
    }
  }

  @Override
  public void gather(int key, List<Boolean> messages) {
    Workspace workspace = job().workspace();
    int now = step.generation();
    double[] u = workspace.get(Kind.LOAD_PRODUCT, now, key + 1);
    double[] r =
        step.first()
            ? new double[u.length]
            : workspace.get(Kind.LOAD_RESIDUAL, now - 1, key + 1).clone();
    int size = u.length / step.count();
    for (int j = 0; j < step.count(); j++) {
      for (int i = size * j; i < size * (j + 1); i++) {
        r[i] += alpha[j] * u[i];
      }
    }
    CoarseBasis basis = step.coarseBasis(key);
    double[] rho = new double[step.count()];
    double[] w =
        step.joined(
            j -> {
              PassSums sums = new PassSums();
              double[] update = solve(key, step.column(r, j), sums);
              rho[j] = sums.get(PassSums.Sum.R_DOT_NEXT);
              return basis.added(update, amplitudes[j]);
            });
    workspace.put(Kind.LOAD_RESIDUAL, now, key + 1, r);
    workspace.put(Kind.LOAD_UPDATE, now, key + 1, w);
    workspace.put(Kind.LOAD_UPDATE_SUMS, now, key + 1, rho);
  }

  private double[] solve(int key, double[] r, PassSums sums) {
    Workspace workspace = job().workspace();
    int normals = step.solution().normals();
    return key == TOTALS
        ? workspace.effectBlock(normals).solve(CgVectors.zero(r.length), r, r, sums).next()
        : workspace
            .attitudeBlock(normals, key)
            .solve(CgVectors.zero(3 * workspace.chunks().size(key)), r, r, sums)
            .next();
  }
}
