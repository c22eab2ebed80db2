package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.beam.runners.flink.FlinkPipelineOptions;
import org.apache.beam.runners.flink.FlinkRunner;
import org.sphaera.effects.PluginJar;
import org.sphaera.file.Temporary;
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

/** Submits pipelines to a Flink cluster through Beam, with the settings that Sphaera needs. */
final class FlinkSubmitter implements Engine {
  private static final String BEAM_RETRIES = "numberOfExecutionRetries";
  private static final String BACK_OFF = "restart-strategy.exponential-delay.";

  /** The configuration of Flink's client and of the jobs. */
  final Map<String, String> settings;

  /** False once a worker has failed to make a hard link. */
  boolean workersCanClaim = true;

  private final BeamPipelines beam;
  private final FlinkJobs jobs;
  private final int parallelism;

  FlinkSubmitter(Runner runner, RestAddress rest) {
    settings =
        TlsCheck.pinned(
            rest, settings(runner, rest), Temporary.folder().resolve(UUID.randomUUID() + ".p12"));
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
    settings.put("io.tmp.dirs", Temporary.folder().toString());
    settings.putAll(TlsCheck.modern());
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
        stages instanceof ClusterCheck || !workersCanClaim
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
  }
}
