package org.sphaera.pipeline;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.Temporary;
import org.sphaera.pipeline.runner.RestAddress;
import org.sphaera.pipeline.task.Stages;

/**
 * Runs pipelines on a Flink session cluster that is started once, inside this JVM. Beam would start
 * a new one, at seconds each, for every pass.
 */
public final class EmbeddedFlinkEngine implements Engine {
  private static final String LOOPBACK = "127.0.0.1";

  private final MiniCluster cluster;
  private final FlinkSubmitter submitter;

  public EmbeddedFlinkEngine(Runner runner) {
    cluster = start(runner);
    try {
      int port = cluster.getRestAddress().join().getPort();
      submitter = new FlinkSubmitter(runner, new RestAddress(false, LOOPBACK, port, "/"));
    } catch (RuntimeException e) {
      cluster.closeAsync().join();
      throw e;
    }
  }

  @Override
  public <M extends Serializable> void run(Stages<M> stages) {
    submitter.run(stages);
  }

  @Override
  public void close() {
    submitter.close();
    cluster.closeAsync().join();
  }

  private static MiniCluster start(Runner runner) {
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
    for (String key : List.of("io.tmp.dirs", "web.tmpdir")) {
      settings.putIfAbsent(key, Temporary.folder().toString());
    }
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
}
