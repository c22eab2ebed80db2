package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import org.apache.beam.runners.direct.DirectOptions;
import org.apache.beam.runners.direct.DirectRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.sphaera.pipeline.runner.BeamPipelines;
import org.sphaera.pipeline.runner.Borrowed;
import org.sphaera.pipeline.runner.Crew;
import org.sphaera.pipeline.runner.ReferenceCoder;
import org.sphaera.pipeline.runner.Shelved;
import org.sphaera.pipeline.runner.SweepAndGather;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.pipeline.task.Workspaces;
import org.sphaera.store.run.Manifest;
import org.sphaera.store.run.Store;

/**
 * Beam's direct runner, with as little as possible between two passes. With Beam's check of
 * encodability on, as in the tests, it sends plans and messages as a cluster would.
 */
public final class DirectEngine implements Engine {
  private static final long SHORTEST_NAP_NS = 300_000;

  /** The driver naps for this part of the time that it has waited, and so is never late by more. */
  private static final int NAPS = 200;

  private final int threads;

  /** Beam takes seconds to load, which a thread spends while the driver prepares the run. */
  private final CompletableFuture<BeamPipelines> beam;

  public DirectEngine(Runner runner) {
    threads = runner.parallelism();
    Map<String, String> options = new HashMap<>(runner.beam());
    options.putIfAbsent("targetParallelism", Integer.toString(threads));
    options.putIfAbsent("blockOnRun", "false");
    beam =
        CompletableFuture.supplyAsync(
            () -> {
              BeamPipelines loaded =
                  new BeamPipelines(DirectRunner.class, DirectOptions.class, options);
              execute(loaded, new WarmUp());
              return loaded;
            });
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    execute(stages);
  }

  /** Runs a pipeline to its end, and returns Beam's account of it. */
  <M extends Serializable> PipelineResult execute(Stages<M> stages) {
    try {
      return execute(beam.join(), stages);
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private <M extends Serializable> PipelineResult execute(BeamPipelines loaded, Stages<M> stages) {
    if (loaded.options().as(DirectOptions.class).isEnforceEncodability()) {
      return loaded.run(new Copied<>(stages, threads), SweepAndGather.portableCoder());
    }
    if (stages.block() == 1) {
      return lend(loaded, stages);
    }
    try (Shelved<M> shelved =
        new Shelved<>(stages, stages.shuffleBytes() > Workspaces.largestShuffle())) {
      return lend(loaded, shelved);
    }
  }

  private <M extends Serializable> PipelineResult lend(BeamPipelines loaded, Stages<M> stages) {
    try (Borrowed<Stages<M>> plan = new Borrowed<>(stages);
        Borrowed<Crew> crew = new Borrowed<>(new Crew(stages.job().shards()));
        ReferenceCoder<SweepAndGather.Parcel<M>> references = new ReferenceCoder<>()) {
      return loaded.run(new Shared<>(plan, crew, threads), references);
    }
  }

  private record Copied<M extends Serializable>(Stages<M> stages, int tasks)
      implements SweepAndGather.Work<M> {}

  /** The runner translates the pipeline anew for each transform and each group, so both are few. */
  private record Shared<M extends Serializable>(
      Borrowed<Stages<M>> plan, Borrowed<Crew> crew, int threads)
      implements SweepAndGather.Work<M> {
    @Override
    public Stages<M> stages() {
      return plan.get();
    }

    @Override
    public void run(Runnable task) {
      crew.get().work(task);
    }

    /** One JVM's cache holds what fits, and each counter costs this runner a task. */
    @Override
    public void count(ObjLongConsumer<String> counters) {}

    @Override
    public int tasks() {
      return Math.min(threads, stages().job().shards());
    }

    @Override
    public void forEachShard(int task, IntConsumer sweep) {
      crew.get().takeShards(sweep);
    }

    @Override
    public long group(long key) {
      return Math.floorMod(key, threads);
    }

    /** The runner's own wait ends 25 ms after the pipeline, which is longer than a small pass. */
    @Override
    public PipelineResult.State await(PipelineResult running) {
      long began = System.nanoTime();
      while (!running.getState().isTerminal() && !Thread.currentThread().isInterrupted()) {
        LockSupport.parkNanos(SHORTEST_NAP_NS + (System.nanoTime() - began) / NAPS);
      }
      // Once it has been asked for its state, the runner no longer tells why it failed.
      Optional<Throwable> failure = crew.get().failure();
      if (failure.isPresent()) {
        throw new Pipeline.PipelineExecutionException(failure.get());
      }
      return running.waitUntilFinish();
    }

    @Override
    public boolean readsPrimitively() {
      return true;
    }
  }

  /** A pipeline that does nothing but load Beam's classes. */
  private record WarmUp() implements Stages<Boolean> {
    @Override
    public Job job() {
      return new Job(new Store("", "", new Manifest(List.of()), ""), "", "", 0, 0, 1);
    }

    @Override
    public void sweep(int shard, ObjIntConsumer<Boolean> send) {
      send.accept(true, TOTALS);
    }

    @Override
    public void gather(int key, List<Boolean> messages) {}
  }
}
