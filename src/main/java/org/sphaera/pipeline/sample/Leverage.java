package org.sphaera.pipeline.sample;

import java.util.List;
import org.sphaera.algebra.Sums;
import org.sphaera.effects.EffectRows;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Kind;

/**
 * Finds the sources that the user's effects cannot do without. With d the weight that a source
 * gives a parameter, and D that of all sources, its <em>leverage</em> is the largest d / D. It is 1
 * for the only star in a cell.
 *
 * @param summed whether D is known. The first sweep sums it, and the second gives the leverages
 */
public record Leverage(Job job, boolean summed) implements Stages.SweepOnly {
  /** For each source of a shard. */
  public static final Kind<double[]> RESULT = Kind.SCRATCH.named("of-leverage");

  private static final Kind<double[]> WEIGHTS = Kind.SCRATCH.named("of-weights");

  public static Leverage run(Job job, Engine engine) {
    engine.run(new Leverage(job, false));
    double[] total = new double[job.problem().effects().size()];
    for (int shard = 0; shard < job.shards(); shard++) {
      Sums.add(job.store().read(WEIGHTS, Kind.DATA, shard), total);
    }
    job.store().write(WEIGHTS, Kind.DATA, job.shards(), total);
    Leverage second = new Leverage(job, true);
    engine.run(second);
    return second;
  }

  @Override
  public void sweep(int index) {
    Shard shard = job.workspace().shard(index);
    double[] total = summed ? job.store().read(WEIGHTS, Kind.DATA, job.shards()) : new double[0];
    double[] weight = new double[job.problem().effects().size()];
    double[] leverage = new double[shard.size()];
    DesignEquations.atStart(
        job.problem(),
        shard,
        null,
        job.store().observations(index),
        (source, equations) -> {
          equations.effects().addSquares(equations.weight, weight);
          for (EffectRows.Term term :
              summed ? equations.effects().terms() : List.<EffectRows.Term>of()) {
            for (int i = 0; i < equations.observations().count; i++) {
              int parameter = term.parameter(i);
              if (weight[parameter] > 0) {
                leverage[source] = Math.max(leverage[source], weight[parameter] / total[parameter]);
                weight[parameter] = 0;
              }
            }
          }
        });
    job.store().write(summed ? RESULT : WEIGHTS, Kind.DATA, index, summed ? leverage : weight);
  }
}
