package org.sphaera.pipeline.runner;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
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
import org.sphaera.store.DamagedFileException;

/**
 * Runs each set of stages as one Beam pipeline, and brings its failures back as they were thrown.
 */
public final class BeamEngine implements Engine {
  /** A remote runner keeps only the class name and message of a failure. */
  private static final Map<String, Function<String, RuntimeException>> EXPECTED =
      Map.of(
          BadInputException.class.getName() + ": ", BadInputException::new,
          RunFailedException.class.getName() + ": ", RunFailedException::new,
          DamagedFileException.class.getName() + ": ", DamagedFileException::new);

  private final PipelineOptions options;
  private final int workers;
  private final boolean byReference;

  /** An engine with the given options, which the runner's file may override. */
  BeamEngine(
      Class<? extends PipelineRunner<?>> runnerClass,
      Class<? extends PipelineOptions> optionsClass,
      Map<String, String> defaults,
      Runner runner) {
    Map<String, String> all = new HashMap<>(defaults);
    all.putAll(runner.beam());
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
    workers = runner.parallelism();
    byReference =
        runnerClass == DirectRunner.class
            && !options.as(DirectOptions.class).isEnforceEncodability();
  }

  public static Engine direct(Runner runner) {
    return new BeamEngine(
        DirectRunner.class,
        DirectOptions.class,
        Map.of("targetParallelism", Integer.toString(runner.parallelism())),
        runner);
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    String name = stages.getClass().getSimpleName();
    options.setJobName("sphaera-" + name.toLowerCase(Locale.ROOT));
    Pipeline pipeline = Pipeline.create(options);
    PipelineResult.State state;
    try (ReferenceCoder<SweepAndGather.Parcel<M>> references = new ReferenceCoder<>()) {
      pipeline.apply(
          name,
          new SweepAndGather<>(
              stages, workers, byReference ? references : SweepAndGather.portableCoder()));
      state = pipeline.run().waitUntilFinish();
    } catch (RuntimeException e) {
      throw unwrapped(name, e);
    }
    if (state != PipelineResult.State.DONE) {
      throw new RunFailedException(
          "the "
              + name
              + " pipeline ended as "
              + state
              + "; repeat the command to go on from the last commit");
    }
  }

  private static RuntimeException unwrapped(String pipeline, RuntimeException failure) {
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      root = cause;
      String text = cause.toString();
      if (cause instanceof OutOfMemoryError error) {
        throw error;
      } else if (cause.getCause() == null && text.contains(OutOfMemoryError.class.getName())) {
        return new RunFailedException(
            "a TaskManager ran out of memory; give it a larger heap (docs/cluster.md), then repeat the command",
            failure);
      } else if (cause instanceof NullPointerException
          || cause instanceof IndexOutOfBoundsException) {
        // A fault of Sphaera's own, which repeating will not mend.
        return failure;
      }
      for (Map.Entry<String, Function<String, RuntimeException>> expected : EXPECTED.entrySet()) {
        int at = text.indexOf(expected.getKey());
        if (at >= 0) {
          return expected
              .getValue()
              .apply(
                  text.substring(at + expected.getKey().length()).lines().findFirst().orElse(""));
        }
      }
    }
    return new RunFailedException(
        "the %s pipeline failed (%s); repeat the command to go on from the last commit"
            .formatted(pipeline, root.toString().lines().findFirst().orElse("")),
        failure);
  }
}
