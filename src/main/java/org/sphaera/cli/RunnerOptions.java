package org.sphaera.cli;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import org.sphaera.driver.Sphaera;
import org.sphaera.pipeline.Runner;
import org.sphaera.table.ReadOptions;
import picocli.CommandLine.Option;

/** Where the pipelines run. */
final class RunnerOptions {
  @Option(
      names = "--runner",
      paramLabel = "NAME|FILE",
      description =
          "direct (default), flink-local, flink-cluster, or a file like those in runner-configs/.")
  private String name = "direct";

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads or task slots, instead of the runner's own number.")
  private @Nullable Integer threads;

  Sphaera open(PrintWriter err, ReadOptions options) {
    return open(new Console(err), options);
  }

  Sphaera open(Console console, ReadOptions options) {
    Runner runner = Runner.load(name);
    return new Sphaera(
        (threads == null ? runner : runner.withParallelism(threads))::start, console, options);
  }
}
