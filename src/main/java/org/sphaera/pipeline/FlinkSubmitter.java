package org.sphaera.pipeline;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.runners.flink.FlinkPipelineOptions;
import org.apache.beam.runners.flink.FlinkRunner;
import org.sphaera.effects.PluginJar;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.runner.BeamPipelines;
import org.sphaera.pipeline.runner.Build;
import org.sphaera.pipeline.runner.FlinkJobs;
import org.sphaera.pipeline.runner.RemoteWorker;
import org.sphaera.pipeline.runner.RestAddress;
import org.sphaera.pipeline.runner.ShardDeal;
import org.sphaera.pipeline.runner.SweepAndGather;
import org.sphaera.pipeline.runner.TlsCheck;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.claim.OwnFiles;

/** Submits pipelines to a Flink cluster through Beam, with the settings that Sphaera needs. */
final class FlinkSubmitter implements Engine {
  private static final String BEAM_RETRIES = "numberOfExecutionRetries";
  private static final String BACK_OFF = "restart-strategy.exponential-delay.";

  private static final String TRUST = "trust.p12";

  /** The configuration of Flink's client and of the jobs. */
  final Map<String, String> settings;

  private final Path clientFolder;
  private final BeamPipelines beam;
  private final FlinkJobs jobs;
  private final int parallelism;

  FlinkSubmitter(Runner runner, RestAddress rest) {
    try {
      clientFolder = Files.createTempDirectory("sphaera-flink");
      clientFolder.toFile().deleteOnExit();
      clientFolder.resolve(TRUST).toFile().deleteOnExit();
      settings = TlsCheck.pinned(rest, settings(runner, rest), clientFolder.resolve(TRUST));

    } catch (IOException e) {
      throw new RunFailedException(
          "cannot write Flink's client files (" + e + "); check java.io.tmpdir", e);
    }
    Map<String, String> options = new HashMap<>();
    // A jar in each job would cost ten seconds, and the workers' caches and compiled code.
    options.put("flinkMaster", "[auto]");
    options.put("parallelism", Integer.toString(runner.parallelism()));

    // Without this and the adaptive parallelism below, Flink 2 runs a pipeline on one slot.
    options.put("sourceStaticSplitThresholdMb", "-1");
    // No message is changed once it is sent, so Flink need not copy it from operator to operator.
    options.put("objectReuse", "true");
    options.putAll(runner.beam());
    options.remove(BEAM_RETRIES);
    options.remove("executionRetryDelay");
    beam = new BeamPipelines(FlinkRunner.class, FlinkPipelineOptions.class, options);
    jobs = new FlinkJobs(settings);
    parallelism = runner.parallelism();
  }

  /** The runner's file has the last word. */
  static Map<String, String> settings(Runner runner, RestAddress rest) {
    Map<String, String> settings = new HashMap<>(rest.settings());
    settings.put("execution.batch.adaptive.auto-parallelism.enabled", "false");
    // Beam's retries become Flink's fixed delay, which counts each task of a lost TaskManager. This
    // strategy counts the failures that come together as one (FLIP-364).
    String retries = runner.beam().getOrDefault(BEAM_RETRIES, "4");
    boolean retried = runner.type().equals("flink-cluster") && retries.matches("[1-9]\\d*");
    settings.put("restart-strategy.type", retried ? "exponential-delay" : "none");
    if (retried) {
      settings.put(BACK_OFF + "attempts-before-reset-backoff", retries);
      settings.put(BACK_OFF + "backoff-multiplier", "2");
      settings.put(BACK_OFF + "reset-backoff-threshold", "5 min");
    }
    settings.putAll(runner.flink());
    return settings;
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    Job job = stages.job();
    int hands = Math.min(job.shards(), parallelism);
    // The check must reach workers that cannot write, and so could claim nothing.
    ShardDeal deal =
        stages instanceof ClusterCheck
            ? ShardDeal.fixed(hands)
            : ShardDeal.in(job.store().fence().marker(), hands);
    try {
      jobs.take(
          () ->
              beam.run(
                  new RemoteWorker<>(Build.ID, PluginJar.of(job.settings()), deal, stages),
                  SweepAndGather.portableCoder()));
    } finally {
      deal.clear();
    }
  }

  @Override
  public void close() {
    jobs.close();
    new OwnFiles(List.of(clientFolder.resolve(TRUST)), List.of(clientFolder), List.of()).remove();
  }
}
