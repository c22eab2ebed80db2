package org.sphaera.pipeline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Source;
import org.sphaera.effects.Levels;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Kind;

/** Finds the values that the columns of the effects' {@code per} take in a run's stored data. */
public record LevelCensus(Job job) implements Stages.SweepOnly {
  private static final Kind<double[]> FOUND = Kind.SCRATCH.named("of-levels");

  public Levels run(Engine engine) {
    engine.run(this);
    Levels levels = new Levels(job.settings());
    for (int shard = 0; shard < job.shards(); shard++) {
      double[] pairs = job.store().read(FOUND, Kind.DATA, shard);
      for (int at = 0; at < pairs.length; at += 2) {
        levels.add(levels.columns().get((int) pairs[at]), pairs[at + 1], "");
      }
    }
    return levels;
  }

  /** Leaves pairs of a column's number and a value. */
  @Override
  public void sweep(int shard) {
    Levels levels = new Levels(job.settings());
    List<String> columns = levels.columns();
    List<Source> sources = job.store().read(Kind.SOURCES, Kind.DATA, shard);
    job.store()
        .observations(shard)
        .forEach(
            (index, observations) -> {
              Source source = sources.get(index);
              for (String name : columns) {
                double[] values = observations.columns.get(name);
                (values == null
                        ? DoubleStream.of(source.columns().get(name))
                        : Arrays.stream(values, 0, observations.count))
                    .forEach(value -> levels.add(name, value, source.id()));
              }
            });
    job.store()
        .write(
            FOUND,
            Kind.DATA,
            shard,
            IntStream.range(0, columns.size())
                .boxed()
                .flatMapToDouble(
                    n ->
                        levels.of(columns.get(n)).stream()
                            .flatMapToDouble(value -> DoubleStream.of(n, value)))
                .toArray());
  }
}
