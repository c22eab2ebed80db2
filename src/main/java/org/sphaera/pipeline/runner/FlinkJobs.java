package org.sphaera.pipeline.runner;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.sphaera.error.BadInputException;

/**
 * Runs the jobs that Beam's Flink runner makes, through one client that lasts. Flink would make a
 * client for each job, and ask for the result at doubling intervals, which can double a short job's
 * time.
 */
public final class FlinkJobs implements AutoCloseable {
  /** A job is asked after so often, or when it has run for another such share of its time. */
  private static final Duration SHORTEST_POLL = Duration.ofMillis(15);

  private static final int POLLS_PER_AGE = 30;

  private final Map<String, String> settings;
  private final RestClusterClient<String> client;

  /**
   * Beam's master "[auto]" takes the environment of the context, and this one hands the job over.
   */
  @SuppressWarnings("try") // Its close is Flink's, and is never called.
  private static final class Environment extends StreamExecutionEnvironment {
    private final FlinkJobs jobs;

    Environment(FlinkJobs jobs, Configuration configuration) {
      super(configuration);
      this.jobs = jobs;
    }

    static void during(FlinkJobs jobs, Runnable beam) {
      initializeContextEnvironment(
          configuration -> {
            // The context is the whole JVM's, and other pipelines must not find this one there.
            resetContextEnvironment();
            jobs.settings.forEach(configuration::setString);
            return new Environment(jobs, configuration);
          });
      try {
        beam.run();
      } finally {
        resetContextEnvironment();
      }
    }

    @Override
    public JobExecutionResult execute(StreamGraph graph) throws Exception {
      return jobs.execute(graph);
    }
  }

  /** The settings are those of the client and of the jobs. */
  public FlinkJobs(Map<String, String> settings) {
    this.settings = settings;
    try {
      client = new RestClusterClient<>(Configuration.fromMap(settings), "sphaera");
    } catch (Exception e) {
      throw new BadInputException(
          "Flink's client cannot be set up (%s); check the address and the runner's [flink] table"
              .formatted(Failures.root(e)),
          e);
    }
  }

  /** Takes the job of the one Beam pipeline that {@code beam} runs. */
  public void take(Runnable beam) {
    Environment.during(this, beam);
  }

  @Override
  public void close() {
    client.close();
  }

  private JobExecutionResult execute(StreamGraph graph) throws Exception {
    long began = System.nanoTime();
    JobID job = client.submitJob(graph.getJobGraph()).get();
    do {
      TimeUnit.NANOSECONDS.sleep(
          Math.max(SHORTEST_POLL.toNanos(), (System.nanoTime() - began) / POLLS_PER_AGE));
    } while (!client.getJobStatus(job).get().isGloballyTerminalState());
    return client
        .requestJobResult(job)
        .get()
        .toJobExecutionResult(FlinkJobs.class.getClassLoader());
  }
}
