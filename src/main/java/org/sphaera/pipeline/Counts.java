package org.sphaera.pipeline;

import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import org.sphaera.algebra.Sums;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;

/** The measurements that a simulation or an import stored, and the repeats that it dropped. */
public record Counts(long alongScan, long acrossScan, long duplicates) {

  /** A pipeline that writes each shard's measurements. */
  public interface Counting extends Stages.Summing<double[]> {
    /** Writes a shard's measurements. */
    Coverage write(int shard);

    @Override
    default void sweep(int shard, ObjIntConsumer<double[]> send) {
      Coverage coverage = write(shard);
      job().store().write(Kind.COVERAGE, Kind.DATA, shard, coverage);
      send.accept(
          new double[] {coverage.alongScan(), coverage.acrossScan(), coverage.duplicates()},
          TOTALS);
    }

    @Override
    default void count(double[] counts, ObjLongConsumer<String> counters) {
      counters.accept(OBSERVATIONS, (long) (counts[0] + counts[1]));
    }

    @Override
    default double[] addUp(List<double[]> counts) {
      double[] total = new double[3];
      counts.forEach(shard -> Sums.add(shard, total));
      return total;
    }

    @Override
    default void gather(int key, List<double[]> counts) {
      job().store().write(Kind.PASS_SUMS, Kind.DATA, 0, addUp(counts));
    }
  }

  public static Counts after(Engine engine, Counting pipeline) {
    engine.run(pipeline);
    double[] total = pipeline.job().store().read(Kind.PASS_SUMS, Kind.DATA, 0);
    return new Counts((long) total[0], (long) total[1], (long) total[2]);
  }
}
