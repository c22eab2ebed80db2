package org.sphaera.pipeline.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Coverage;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;
import org.sphaera.store.run.Store;

/**
 * Copies the {@link Members} into the sample's shards, at their starting values.
 *
 * @param whole the job of all sources
 * @param cuts for each shard of the sample, the first that it draws on; and at the end their number
 */
public record Extraction(Job whole, int[] cuts, Generations start) implements Stages.SweepOnly {
  @Override
  public Job job() {
    return whole.withShards(cuts.length - 1);
  }

  @Override
  public void sweep(int index) {
    Store from = whole.store();
    Store to = from.ofSample();
    List<Source> sources = new ArrayList<>();
    List<Optional<SourcePrior>> priors = new ArrayList<>();
    List<ShardWeights> weights = new ArrayList<>();
    boolean withPriors = whole.problem().priors().onSources();
    Coverage coverage =
        to.observations(index)
            .write(
                whole.problem().knots(),
                out -> {
                  for (int shard = cuts[index]; shard < cuts[index + 1]; shard++) {
                    Members members = Members.read(from, shard);
                    sources.addAll(members.of(from.read(Kind.SOURCES, Kind.DATA, shard)));
                    if (withPriors) {
                      priors.addAll(members.of(from.read(Kind.PRIORS, Kind.DATA, shard)));
                    }
                    copy(shard, members, out, weights);
                  }
                });
    to.write(Kind.SOURCES, Kind.DATA, index, sources);
    if (withPriors) {
      to.write(Kind.PRIORS, Kind.DATA, index, priors);
    }
    if (start.weights() != Generations.NONE) {
      to.write(Kind.WEIGHTS, start.weights(), index, ShardWeights.joined(weights));
    }
    if (start.state() != Generations.NONE) {
      to.write(
          Kind.SOURCE_STATE,
          start.state(),
          index,
          CgVectors.zero(Astrometry.PARAMETERS * sources.size()));
    }
    to.write(Kind.COVERAGE, Kind.DATA, index, coverage);
  }

  private void copy(
      int shard, Members members, Consumer<Observations> out, List<ShardWeights> weights) {
    ShardWeights inherited =
        start.weights() == Generations.NONE
            ? null
            : whole.store().read(Kind.WEIGHTS, start.weights(), shard);
    int[] first = {0};
    whole
        .store()
        .observations(shard)
        .forEach(
            (source, observations) -> {
              if (members.has(source)) {
                out.accept(observations);
                if (inherited != null) {
                  weights.add(inherited.ofSource(source, first[0], observations.count));
                }
              }
              first[0] += observations.count;
            });
  }
}
