package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.PipelineRunner;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.task.Stages;

/** Runs each set of stages as one Beam pipeline. */
public final class BeamPipelines {
  private final PipelineOptions options;

  public BeamPipelines(
      Class<? extends PipelineRunner<?>> runnerClass,
      Class<? extends PipelineOptions> optionsClass,
      Map<String, String> all) {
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
  }

  public PipelineOptions options() {
    return options;
  }

  /** Runs a pipeline to its end, and returns Beam's account of it. */
  public <M extends Serializable> PipelineResult run(
      SweepAndGather.Work<M> work, Coder<SweepAndGather.Parcel<M>> coder) {
    Stages<M> stages = work.stages();
    options.setJobName(JobNames.of(stages.job().store()).name(stages.name()));
    Pipeline pipeline = Pipeline.create(options);
    PipelineResult result;
    PipelineResult.State state;
    try {
      pipeline.apply(stages.getClass().getSimpleName(), new SweepAndGather<>(work, coder));
      result = pipeline.run();
      state = work.await(result);
    } catch (RuntimeException e) {
      throw Failures.unwrapped(stages.name(), e, work instanceof RemoteWorker);
    }
    if (state != PipelineResult.State.DONE) {
      throw new RunFailedException(
          "the %s pipeline ended as %s; repeat the command to go on from the last commit"
              .formatted(stages.name(), state));
    }
    return result;
  }
}
