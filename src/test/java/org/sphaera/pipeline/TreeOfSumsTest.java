package org.sphaera.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.bench.BareEngine;
import org.sphaera.driver.Listener;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.pipeline.runner.Shelved;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;

/** The sums of many shards, on their way to their keys. */
class TreeOfSumsTest {
  private static final AtomicInteger MOST_HELD = new AtomicInteger();

  @TempDir Path folder;

  /** A pipeline as it is, but that the most messages in one task are noted. */
  private record Watched<M extends Serializable>(Stages<M> stages, int block) implements Stages<M> {
    @Override
    public Job job() {
      return stages.job();
    }

    @Override
    public void sweep(int shard, ObjIntConsumer<M> send) {
      stages.sweep(shard, send);
    }

    @Override
    public M addUp(List<M> messages) {
      MOST_HELD.accumulateAndGet(messages.size(), Math::max);
      return stages.addUp(messages);
    }

    @Override
    public void gather(int key, List<M> messages) {
      MOST_HELD.accumulateAndGet(messages.size(), Math::max);
      stages.gather(key, messages);
    }

    @Override
    public boolean finishes() {
      return stages.finishes();
    }

    @Override
    public M begin(int key, List<M> messages) {
      MOST_HELD.accumulateAndGet(messages.size(), Math::max);
      return stages.begin(key, messages);
    }

    @Override
    public void finish(int key, M begun) {
      stages.finish(key, begun);
    }
  }

  private static Sphaera watched(Engine engine, boolean tree) {
    MOST_HELD.set(0);
    return new Sphaera(
        () ->
            new Engine() {
              @Override
              public <M extends Serializable> void run(Stages<M> stages) {
                engine.run(new Watched<>(stages, tree ? stages.block() : 1));
              }
            },
        Listener.SILENT,
        ReadOptions.DEFAULT);
  }

  @Test
  void messagesThatWaitOnTheDiskGiveTheSameBits() throws IOException {
    Engine bare = new BareEngine();
    Engine shelving =
        new Engine() {
          @Override
          public <M extends Serializable> void run(Stages<M> stages) {
            try (Shelved<M> shelved = new Shelved<>(stages, true)) {
              bare.run(shelved);
            }
          }
        };
    new Sphaera(() -> shelving, Listener.SILENT, ReadOptions.DEFAULT)
        .run(TinyRuns.BRIEF, folder.resolve("disk"));
    TinyRuns.quick().run(TinyRuns.BRIEF, folder.resolve("heap"));
    assertThat(TinyRuns.catalogue(folder.resolve("disk")))
        .isEqualTo(TinyRuns.catalogue(folder.resolve("heap")));
  }

  private static Scenario shards(int count, int sourcesEach) {
    return TinyRuns.BRIEF
        .with(Keys.SOURCES, count * sourcesEach)
        .with(Keys.SHARD_SOURCES, sourcesEach)
        .with(Keys.STRIPS, 3)
        .with(Keys.INJECT_CALIBRATION_MAS, 1.0)
        .with(Keys.FIT_CALIBRATION, true)
        .with(Keys.SCHEME, Keys.Scheme.SI)
        .with(Keys.WEIGHTING, Keys.Weighting.ROBUST)
        .with(Keys.MAX_ITERATIONS, 1);
  }

  @Test
  @Tag("slow")
  void noTaskHoldsMoreThanTheRootOfTheShards() {
    Run run = watched(Runner.direct().start(), true).run(shards(5000, 1), folder);
    assertThat(TinyRuns.commit(run).getOrigin().getShards()).isEqualTo(5000);
    assertThat(MOST_HELD.get()).isBetween(70, 71);
  }

  @Test
  @Tag("slow")
  void theTreeGivesTheFlatSumAndTheSameBitsOnAnyEngine() throws IOException {
    Scenario scenario = shards(110, 2);
    Run flat = watched(new BareEngine(), false).run(scenario, folder.resolve("flat"));
    assertThat(MOST_HELD.get()).isEqualTo(110);
    Run tree = TinyRuns.quick().run(scenario, folder.resolve("tree"));
    assertThat(TinyRuns.parallaxDifference(flat, tree)).isLessThan(1e-3);
    TinyRuns.checked(2).run(scenario, folder.resolve("beam"));
    assertThat(TinyRuns.catalogue(folder.resolve("beam")))
        .isEqualTo(TinyRuns.catalogue(tree.directory()));
  }
}
