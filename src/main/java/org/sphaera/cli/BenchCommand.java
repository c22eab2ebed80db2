package org.sphaera.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sphaera.driver.Listener;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.driver.Summary;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Temporary;
import org.sphaera.mission.numeric.Simd;
import org.sphaera.pipeline.Runner;
import org.sphaera.report.Report;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "bench", description = "Run a scenario, and time it by stage.")
final class BenchCommand extends Subcommand {
  @Option(
      names = "--scale",
      paramLabel = "S",
      description = "The size of the problem (default 0.01; the paper's is 0.1).")
  private double scale = 0.01;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Where to work; 60 GB times S are needed for a while.")
  private Path parent = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = "--scenario",
      paramLabel = "NAME|FILE",
      description = "The scenario (default gaia-full).")
  private String scenario = "gaia-full";

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a key of the scenario; may be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--runner",
      paramLabel = "NAME|FILE",
      description = "Where it runs (default direct).")
  private String runner = "direct";

  @Override
  public Integer call() {
    Scenario job = Scenario.load(scenario).with(Keys.SCALE, scale);
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      job = job.with(setting.getKey(), setting.getValue());
    }
    Runner where = Runner.load(runner);
    Path folder;
    try {
      folder = Temporary.folderIn(parent);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot work in " + parent + "; give --dir a folder that you may write to", e);
    }

    StageTimes times = new StageTimes();
    long began = System.nanoTime();
    try (Sphaera sphaera = new Sphaera(where::start, times, ReadOptions.DEFAULT)) {
      Run run = sphaera.run(job, folder.resolve("run"));
      Listener.Stage drawing = times.stage("Drawing the report", 0, () -> 0);
      Report.write(run);
      drawing.close();
      print(job, run.summary(), times.totals(), (System.nanoTime() - began) / 1e9);
    }

    return Main.DONE;
  }

  private void print(
      Scenario timed, Summary summary, List<StageTimes.Total> stages, double seconds) {
    line(
        "%d processors, a heap of %.1f GB, Java %s, Vector API %s",
        Runtime.getRuntime().availableProcessors(),
        Runtime.getRuntime().maxMemory() / 1e9,
        Runtime.version(),
        Simd.ENABLED ? "on" : "off");
    line(
        "%s at S = %s: %,d observations; %.1f s to simulate, %.1f s to solve; %s",
        timed.get(Keys.NAME),
        timed.get(Keys.SCALE),
        summary.observationsAl() + summary.observationsAc(),
        summary.seconds().simulate(),
        summary.seconds().solve(),
        summary.status());
    line("  %-34s %6s %8s %8s", "stage", "count", "seconds", "each");
    for (StageTimes.Total stage : stages) {
      line(
          "  %-34s %6d %8.1f %8.2f",
          stage.title(), stage.count(), stage.seconds(), stage.seconds() / stage.count());
    }
    line(
        "  %-34s %6s %8.1f",
        "all, less the simulation", "", seconds - summary.seconds().simulate());
  }

  private void line(String format, Object... values) {
    out().println(String.format(Locale.ROOT, format, values));
  }
}
