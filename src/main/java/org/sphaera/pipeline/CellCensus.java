package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;

/**
 * The pipeline that chooses the coarse level's cells, from where the sources' formal weights lie.
 */
public record CellCensus(Job job) implements Stages.Summing<CellCensus.Part> {
  /** All shards together send about so many points, which is ample for a thousand cells. */
  private static final int POINTS = 60_000;

  private static final Kind<double[]> RESULT = Kind.SCRATCH.named("of-cells");

  /** A shard's number of sources, and points that stand for them. */
  public record Part(long sources, List<SkyCells.Point> points) implements Serializable {}

  public SkyCells run(Engine engine) {
    engine.run(this);
    return SkyCells.of(job.store().read(RESULT, Kind.DATA, 0));
  }

  @Override
  public void sweep(int index, ObjIntConsumer<Part> send) {
    Shard shard = job.workspace().shard(index);
    Coverage coverage = job.store().read(Kind.COVERAGE, Kind.DATA, index);
    double perSource = (double) coverage.alongScan() / shard.size();
    List<SkyCells.Point> points = new ArrayList<>();
    for (int source = 0; source < shard.size(); source++) {
      double weight = source < coverage.weights().length ? coverage.weights()[source] : 1;
      if (weight > 0) {
        points.add(
            new SkyCells.Point(
                shard.triads()[source].r(),
                1 / (1 / weight + shard.archiveVariance(source) / perSource)));
      }
    }
    send.accept(
        new Part(
            shard.size(),
            SkyCells.thinned(points, POINTS / job.shards() + 1, job.problem().fieldOfView())),
        TOTALS);
  }

  @Override
  public Part addUp(List<Part> parts) {
    return new Part(
        parts.stream().mapToLong(Part::sources).sum(),
        parts.stream().flatMap(part -> part.points.stream()).toList());
  }

  @Override
  public void gather(int key, List<Part> parts) {
    Part all = addUp(parts);
    Problem problem = job.problem();
    SkyCells cells =
        SkyCells.choose(all.points, all.sources, problem.fieldOfView(), problem.fewestCells());
    job.store().write(RESULT, Kind.DATA, 0, cells.values());
  }
}
