package org.sphaera.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.bench.Bench;
import org.sphaera.bench.StageTimes;
import org.sphaera.bench.Timing;
import org.sphaera.driver.Summary;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Temporary;
import org.sphaera.mission.numeric.Simd;
import org.sphaera.pipeline.Runner;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "bench",
    description =
        "Time the simulator and the solvers on case-a1, and gaia-full or your scenario by stage.")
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
      description = "Time only this scenario, by stage.")
  private @Nullable String scenario;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a key of the scenario that is timed by stage; may be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--runner",
      paramLabel = "NAME|FILE",
      description = "Where that scenario runs (default direct).")
  private String runner = "direct";

  @Override
  public Integer call() {
    Scenario job = Scenario.load(scenario == null ? "gaia-full" : scenario).with(Keys.SCALE, scale);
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

    Bench bench = new Bench(folder, scale, err()::println);
    if (scenario == null) {
      print(bench.run());
    }
    print(job, bench.runRealistic(job, where));

    return Main.DONE;
  }

  private void print(Bench.Result r) {
    line(
        "case-a1 at S = %s: %,d observations; %d processors, a heap of %.1f GB, Java %s, Vector API %s",
        scale,
        r.observations(),
        Runtime.getRuntime().availableProcessors(),
        Runtime.getRuntime().maxMemory() / 1e9,
        Runtime.version(),
        Simd.ENABLED ? "on" : "off");
    line("%nCPU time an observation, ns, Beam and Avro included");
    line("  simulation and start-up  %7.1f   (%.1f s)", r.simulateCost(), r.simulateSeconds());
    line("  exact pass               %7.1f", r.exactCost());
    line("  cheap pass               %7.1f", r.cheapCost());

    double fast = r.fast().seconds();
    line(
        "%nTo %.0e uas                seconds  passes  exact  times the default",
        Bench.TOLERANCE_UAS);
    line(
        "  SI, Gauss-Seidel         %7.1f  %6d %6d  %5.1f   projected from %d passes, and the limiting ratio of %.3f",
        r.simple().seconds(),
        r.simple().passes(),
        r.simple().passes(),
        r.simple().seconds() / fast,
        Bench.SIMPLE_PASSES,
        r.simple().ratio());
    solver("CG, Gauss-Seidel", r.conjugate(), fast);
    solver("default (CG, fast)", r.fast(), fast);
    line("  The last two differ by %.1e uas RMS in parallax.", r.agreementUas());

    double whole = r.warm().passSeconds();
    double bare = r.bare().passSeconds();
    line("%nThe default's passes, once compiled, seconds");
    line(
        "  on Beam                  %7.1f   %.0f%% over the bare loop",
        whole, 100 * (whole / bare - 1));
    line(
        "  on Beam, one thread      %7.1f   %.2f times as long",
        r.oneThread().passSeconds(), r.oneThread().passSeconds() / whole);
    share("share of Beam", whole - r.withoutBeam().passSeconds(), whole);
    share("share of Avro state", r.withoutBeam().passSeconds() - bare, whole);
    share("share of attitude solve", r.attitudeSeconds(), whole);
    line("  floor: bare loop         %7.1f   the same shards, no Beam, state in memory", bare);
    long exact = r.warm().exactPasses();
    line(
        "  floor: stream the bytes  %7.1f   %.2f GB an exact pass, %.2f GB a cheap one",
        (double) exact * r.exactBytes().seconds()
            + (double) (r.warm().passes() - exact) * r.cheapBytes().seconds(),
        r.exactBytes().bytes() / 1e9,
        r.cheapBytes().bytes() / 1e9);
    line(
        r.peakBytes() > 0
            ? "%nPeak memory: %.1f GB resident"
            : "%nPeak memory: not known on this system",
        r.peakBytes() / 1e9);
  }

  private void print(Scenario timed, Bench.Realistic job) {
    Summary summary = job.summary();
    line(
        "%n%s at S = %s: %,d observations; %.1f s to simulate, %.1f s to solve; %s",
        timed.get(Keys.NAME),
        timed.get(Keys.SCALE),
        summary.observationsAl() + summary.observationsAc(),
        summary.seconds().simulate(),
        summary.seconds().solve(),
        summary.status());
    line("  %-34s %6s %8s %8s", "stage", "count", "seconds", "each");
    for (StageTimes.Total stage : job.stages()) {
      line(
          "  %-34s %6d %8.1f %8.2f",
          stage.title(), stage.count(), stage.seconds(), stage.seconds() / stage.count());
    }
  }

  private void solver(String name, Timing timing, double fast) {
    line(
        "  %-24s %7.1f  %6d %6d  %5.1f",
        name, timing.seconds(), timing.passes(), timing.exactPasses(), timing.seconds() / fast);
  }

  private void share(String name, double seconds, double whole) {
    line("  %-24s %7.1f   %.0f%%", name, seconds, 100 * seconds / whole);
  }

  private void line(String format, Object... values) {
    out().println(String.format(Locale.ROOT, format, values));
  }
}
