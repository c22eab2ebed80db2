package org.sphaera.pipeline.runner;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.apache.beam.runners.flink.FlinkPipelineOptions;
import org.apache.beam.runners.flink.FlinkRunner;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.Runner;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.RunDirectory;

/**
 * Runs pipelines on a Flink session cluster. The embedded runner is such a cluster too, started
 * once inside this JVM: Beam would start a new one, at seconds each, for every pass.
 */
public final class FlinkEngine implements Engine {
  private static final int TIMEOUT_MS = 4000;
  private static final String LOOPBACK = "127.0.0.1";

  private final @Nullable MiniCluster embedded;
  private final Path clientFolder;
  private final String address;
  private final int parallelism;
  private final BeamEngine beam;

  public FlinkEngine(Runner runner) {
    parallelism = runner.parallelism();
    embedded = runner.type().equals("flink-local") ? startEmbedded(runner) : null;
    address = embedded == null ? runner.address() : embedded.getRestAddress().join().getAuthority();
    if (embedded == null) {
      requireSlots();
    }
    try {
      clientFolder = Files.createTempDirectory("sphaera-flink");
      Files.write(
          clientFolder.resolve("config.yaml"),
          runner.flink().entrySet().stream()
              .map(e -> e.getKey() + ": " + TextNode.valueOf(e.getValue()))
              .toList());
      // Sphaera is on the cluster's class path already. A jar sent with each job would cost ten
      // seconds, and lose the workers' caches and compiled code.
      new JarOutputStream(Files.newOutputStream(clientFolder.resolve("empty.jar")), new Manifest())
          .close();
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot write Flink's client files (" + e + "); check java.io.tmpdir", e);
    }
    beam =
        new BeamEngine(
            FlinkRunner.class,
            FlinkPipelineOptions.class,
            Map.of(
                "flinkMaster", address,
                "parallelism", Integer.toString(parallelism),
                "flinkConfDir", clientFolder.toString(),
                "filesToStage", clientFolder.resolve("empty.jar").toString()),
            runner);
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    beam.run(stages);
  }

  @Override
  public void check(Job job) {
    if (embedded == null) {
      ClusterCheck.run(beam, job, parallelism);
    }
  }

  @Override
  public void close() {
    RunDirectory.delete(clientFolder);
    if (embedded != null) {
      embedded.closeAsync().join();
    }
  }

  private static MiniCluster startEmbedded(Runner runner) {
    Map<String, String> settings = new HashMap<>(runner.flink());
    for (String key :
        new String[] {
          "rest.address",
          "rest.bind-address",
          "jobmanager.bind-host",
          "jobmanager.rpc.address",
          "taskmanager.bind-host",
          "taskmanager.host"
        }) {
      settings.put(key, LOOPBACK);
    }
    settings.put("rest.bind-port", "0");
    MiniCluster cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(Configuration.fromMap(settings))
                .setNumTaskManagers(1)
                .setNumSlotsPerTaskManager(runner.parallelism())
                .build());
    try {
      cluster.start();
    } catch (Exception e) {
      throw new RunFailedException(
          "the embedded Flink did not start (" + e + "); check the runner's [flink] table", e);
    }
    return cluster;
  }

  /** Flink's client would retry for minutes, and its scheduler wait as long for a slot. */
  private void requireSlots() {
    JsonNode overview;
    try {
      URLConnection connection =
          URI.create("http://" + address + "/overview").toURL().openConnection(Proxy.NO_PROXY);
      connection.setConnectTimeout(TIMEOUT_MS);
      connection.setReadTimeout(TIMEOUT_MS);
      try (InputStream in = connection.getInputStream()) {
        overview = new ObjectMapper().readTree(in);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new RunFailedException(
          "no Flink cluster answers at %s; start one with 'bin/sphaera-cluster start', or set the address in the runner's file"
              .formatted(address),
          e);
    }
    if (overview.path("slots-total").asInt() == 0) {
      throw new RunFailedException(
          "the Flink cluster at %s has no task slots; start a TaskManager".formatted(address));
    }
  }
}
