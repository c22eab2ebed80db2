package org.sphaera.pipeline.runner;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.runtime.client.JobStatusMessage;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;

/** A session cluster's slots and jobs, through Flink's own client and so with its TLS settings. */
public final class FlinkCluster implements AutoCloseable {
  private static final Duration ANSWER_TIME = Duration.ofSeconds(30);
  private static final Duration CONNECT_TIME = Duration.ofSeconds(4);

  private final String address;
  private final RestClusterClient<String> client;

  /** Connects, and refuses a cluster that does not answer. Flink's client would try for minutes. */
  public FlinkCluster(String address, Map<String, String> settings) {
    this.address = address;
    Configuration configuration = Configuration.fromMap(settings);
    configuration.set(RestOptions.RETRY_MAX_ATTEMPTS, 1);
    configuration.set(RestOptions.RETRY_DELAY, Duration.ofMillis(200));
    configuration.set(RestOptions.CONNECTION_TIMEOUT, CONNECT_TIME);
    try {
      client = new RestClusterClient<>(configuration, "sphaera");
    } catch (Exception e) {
      throw new BadInputException(
          "Flink's client cannot be set up for %s (%s); check the address and the runner's [flink] table"
              .formatted(address, Failures.root(e)),
          e);
    }
    try {
      slots();
    } catch (RunFailedException e) {
      client.close();
      throw e;
    }
  }

  /** The slots of all TaskManagers, free or not. */
  public int slots() {
    return answer(client.getClusterOverview()).getNumSlotsTotal();
  }

  /** Asks the cluster to cancel the unfinished jobs with certain names, and counts them. */
  public int cancel(Predicate<String> name) {
    List<JobStatusMessage> jobs =
        answer(client.listJobs()).stream()
            .filter(job -> !job.getJobState().isGloballyTerminalState())
            .filter(job -> name.test(job.getJobName()))
            .toList();
    for (JobStatusMessage job : jobs) {
      // A job that ends meanwhile refuses, and one that lives on shows in the next listing.
      answer(client.cancel(job.getJobId()).handle((accepted, refusal) -> job));
    }
    return jobs.size();
  }

  @Override
  public void close() {
    client.close();
  }

  private <T> T answer(CompletableFuture<T> request) {
    try {
      return request.get(ANSWER_TIME.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailedException("interrupted; repeat the command to go on", e);
    } catch (ExecutionException | TimeoutException e) {
      throw new RunFailedException(
          Failures.mentions(e, "SSL")
              ? "no TLS connection to the Flink cluster at %s (%s); Flink's client sends no server name (SNI), so the server must show the same certificate without one"
                  .formatted(address, Failures.root(e))
              : "no Flink cluster answers at %s (%s); start one with 'bin/sphaera-cluster start', or set the address in the runner's file"
                  .formatted(
                      address,
                      Failures.mentions(e, "JsonParseException")
                          ? "the server there is not Flink, or wants a login"
                          : Failures.root(e)),
          e);
    }
  }
}
