package org.sphaera.pipeline;

import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.apache.beam.runners.flink.FlinkPipelineOptions;
import org.apache.beam.runners.flink.FlinkRunner;
import org.sphaera.effects.PluginJar;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.runner.BeamPipelines;
import org.sphaera.pipeline.runner.Build;
import org.sphaera.pipeline.runner.RemoteWorker;
import org.sphaera.pipeline.runner.RestAddress;
import org.sphaera.pipeline.runner.SweepAndGather;
import org.sphaera.pipeline.runner.TlsCheck;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.claim.OwnFiles;

/** Submits pipelines to a Flink cluster through Beam, with the settings that Sphaera needs. */
final class FlinkSubmitter implements Engine {
  private static final String BEAM_RETRIES = "numberOfExecutionRetries";
  private static final String BACK_OFF = "restart-strategy.exponential-delay.";

  private static final String CONFIG = "config.yaml";
  private static final String JAR = "empty.jar";
  private static final String TRUST = "trust.p12";

  /** The configuration of Flink's client and of the jobs. */
  final Map<String, String> settings;

  private final Path clientFolder;
  private final BeamPipelines beam;

  FlinkSubmitter(Runner runner, RestAddress rest) {
    try {
      clientFolder = Files.createTempDirectory("sphaera-flink");
      clientFolder.toFile().deleteOnExit();
      clientFiles().forEach(file -> file.toFile().deleteOnExit());
      settings = TlsCheck.pinned(rest, settings(runner, rest), clientFolder.resolve(TRUST));
      Files.write(
          clientFolder.resolve(CONFIG),
          settings.entrySet().stream()
              .map(e -> e.getKey() + ": " + TextNode.valueOf(e.getValue()))
              .toList());
      // Sphaera is on the cluster's class path already. A jar sent with each job would cost ten
      // seconds, and lose the workers' caches and compiled code.
      new JarOutputStream(Files.newOutputStream(clientFolder.resolve(JAR)), new Manifest()).close();
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot write Flink's client files (" + e + "); check java.io.tmpdir", e);
    }
    Map<String, String> options = new HashMap<>();
    options.put("flinkMaster", rest.host() + ":" + rest.port());
    options.put("parallelism", Integer.toString(runner.parallelism()));
    options.put("flinkConfDir", clientFolder.toString());
    options.put("filesToStage", clientFolder.resolve(JAR).toString());
    // Without this and the adaptive parallelism below, Flink 2 runs a pipeline on one slot.
    options.put("sourceStaticSplitThresholdMb", "-1");
    options.putAll(runner.beam());
    options.remove(BEAM_RETRIES);
    options.remove("executionRetryDelay");
    beam =
        new BeamPipelines(
            FlinkRunner.class, FlinkPipelineOptions.class, options, runner.parallelism());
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
    beam.run(
        new RemoteWorker<>(Build.ID, PluginJar.of(stages.job().settings()), stages),
        SweepAndGather.portableCoder());
  }

  @Override
  public void close() {
    new OwnFiles(clientFiles(), List.of(clientFolder), List.of()).remove();
  }

  private List<Path> clientFiles() {
    return Stream.of(CONFIG, JAR, TRUST).map(clientFolder::resolve).toList();
  }
}
