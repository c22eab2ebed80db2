package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.beam.runners.direct.DirectOptions;
import org.apache.beam.runners.direct.DirectRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.PipelineRunner;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.Runner;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.Store;

/** Runs each set of stages as one Beam pipeline. */
public final class BeamEngine implements Engine {
  private final PipelineOptions options;
  private final int workers;
  private final boolean remote;
  private final boolean byReference;

  BeamEngine(
      Class<? extends PipelineRunner<?>> runnerClass,
      Class<? extends PipelineOptions> optionsClass,
      Map<String, String> all,
      int workers) {
    PipelineOptionsFactory.register(optionsClass);
    try {
      options =
          PipelineOptionsFactory.fromArgs(
                  all.entrySet().stream()
                      .map(e -> "--" + e.getKey() + "=" + e.getValue())
                      .toArray(String[]::new))
              .as(optionsClass);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "the runner's [beam] table has an option that Beam refuses: " + e.getMessage(), e);
    }
    options.setRunner(runnerClass);
    this.workers = workers;
    remote = runnerClass != DirectRunner.class;
    byReference = !remote && !options.as(DirectOptions.class).isEnforceEncodability();
  }

  public static Engine direct(Runner runner) {
    Map<String, String> options = new HashMap<>(runner.beam());
    options.putIfAbsent("targetParallelism", Integer.toString(runner.parallelism()));
    return new BeamEngine(DirectRunner.class, DirectOptions.class, options, runner.parallelism());
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    execute(stages);
  }

  /** Runs a pipeline to its end, and returns Beam's account of it. */
  <M extends Serializable> PipelineResult execute(Stages<M> stages) {
    String name = stages.name();
    Store store = stages.job().store();
    options.setJobName(JobNames.of(store).name(name));
    SweepAndGather.Work<M> work =
        new SweepAndGather.Work<>(stages, remote ? new RemoteWorker(Build.ID, store) : null);
    Pipeline pipeline = Pipeline.create(options);
    PipelineResult result;
    PipelineResult.State state;
    try (ReferenceCoder<SweepAndGather.Parcel<M>> references = new ReferenceCoder<>()) {
      pipeline.apply(
          stages.getClass().getSimpleName(),
          new SweepAndGather<>(
              work, workers, byReference ? references : SweepAndGather.portableCoder()));
      result = pipeline.run();
      state = result.waitUntilFinish();
    } catch (RuntimeException e) {
      throw Failures.unwrapped(name, e, remote);
    }
    if (state != PipelineResult.State.DONE) {
      throw new RunFailedException(
          "the %s pipeline ended as %s; repeat the command to go on from the last commit"
              .formatted(name, state));
    }
    return result;
  }
}
