package org.sphaera.bench;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.driver.Listener;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.driver.Summary;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.Folders;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.Runner;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.table.ReadOptions;

/**
 * Simulates case A1 once, and solves it in several ways, side by side in one JVM. Then it runs a
 * realistic job.
 */
public final class Bench {
  public static final double TOLERANCE_UAS = 1e-5;

  /** SI makes so many passes; the rest is projected from the ratio that it tends to. */
  public static final int SIMPLE_PASSES = 12;

  private static final int STREAMED_LONGS = 16 << 20;

  private final Path folder;
  private final Scenario scenario;
  private final Consumer<String> progress;

  /**
   * What was measured. Costs are CPU time an observation, in ns; streaming times are wall seconds.
   *
   * @param fast the default solver, the first time that it runs in this JVM
   * @param warm the same again, for comparison with the three that follow
   * @param withoutBeam on a {@link BareEngine}, still writing its Avro state
   * @param bare on a {@link BareEngine}, with the state in memory
   * @param agreementUas the RMS difference in parallax between the default and the paper's CG
   * @param peakBytes resident, of the whole benchmark; 0 where the system does not tell
   */
  public record Result(
      long observations,
      double simulateSeconds,
      double simulateCost,
      double exactCost,
      double cheapCost,
      Projection simple,
      Timing conjugate,
      Timing fast,
      Timing warm,
      Timing withoutBeam,
      Timing bare,
      Timing oneThread,
      double attitudeSeconds,
      double agreementUas,
      Streaming exactBytes,
      Streaming cheapBytes,
      long peakBytes) {}

  /** A run of the realistic job, and where its time went. */
  public record Realistic(Summary summary, List<StageTimes.Total> stages) {}

  /** SI's passes and seconds to the tolerance, at the measured ratio of successive updates. */
  public record Projection(double ratio, int passes, double seconds) {}

  /**
   * The bytes that a pass reads, and the time that all processors take to sum as many in memory.
   */
  public record Streaming(long bytes, double seconds) {}

  /** A benchmark that works in an empty folder, and says what it is about to do. */
  public Bench(Path folder, double scale, Consumer<String> progress) {
    this.folder = folder;
    this.scenario =
        Scenario.load("case-a1").with(Keys.SCALE, scale).with(Keys.TOLERANCE, TOLERANCE_UAS);
    this.progress = progress;
  }

  public Result run() {
    progress.accept("Simulating");
    Runner direct = Runner.direct();
    double cpuBefore = Timing.cpuSeconds();
    Summary simulated;
    try (Sphaera sphaera = new Sphaera(direct::start, Listener.SILENT, ReadOptions.DEFAULT)) {
      simulated = sphaera.simulate(scenario, folder.resolve("start")).summary();
    }
    double simulateCpu = Timing.cpuSeconds() - cpuBefore;
    long observations = simulated.observationsAl() + simulated.observationsAc();
    double perObservation = 1e9 / (double) observations;

    Scenario paper = scenario.with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL);
    Timing fast = solve("the default", scenario, direct::start);
    double[] fastParallaxes = parallaxes();
    long cheapBytes = Folders.bytes(folder.resolve("run").resolve("transits"));
    Timing conjugate = solve("the paper's CG", paper, direct::start);
    double[] paperParallaxes = parallaxes();
    Timing simple =
        solve(
            "the paper's SI",
            paper.with(Keys.SCHEME, Keys.Scheme.SI).with(Keys.MAX_ITERATIONS, SIMPLE_PASSES),
            direct::start);
    Timing warm = solve("the default again", scenario, direct::start);
    Timing withoutBeam = solve("the default without Beam", scenario, () -> new BareEngine(false));
    BareEngine bareEngine = new BareEngine(true);
    Timing bare = solve("the default as a bare loop", scenario, () -> bareEngine);
    Timing oneThread =
        solve("the default on one thread", scenario, direct.withParallelism(1)::start);

    double squares =
        IntStream.range(0, fastParallaxes.length)
            .mapToDouble(i -> Math.pow(fastParallaxes[i] - paperParallaxes[i], 2))
            .sum();
    return new Result(
        observations,
        simulated.seconds().simulate(),
        simulateCpu * perObservation,
        conjugate.medianCpuSeconds(true) * perObservation,
        warm.medianCpuSeconds(false) * perObservation,
        project(simple, conjugate),
        conjugate,
        fast,
        warm,
        withoutBeam,
        bare,
        oneThread,
        bareEngine.gatherSeconds(),
        Math.sqrt(squares / fastParallaxes.length),
        stream(Folders.bytes(folder.resolve("start").resolve("data"))),
        stream(cheapBytes),
        peakResidentBytes());
  }

  /** Runs a scenario, and times its stages. */
  public Realistic runRealistic(Scenario job, Runner runner) {
    progress.accept("Running " + job.get(Keys.NAME));
    new RunDirectory(folder.resolve("run")).removeAll();
    new RunDirectory(folder.resolve("start")).removeAll();
    StageTimes times = new StageTimes();
    try (Sphaera sphaera = new Sphaera(runner::start, times, ReadOptions.DEFAULT)) {
      return new Realistic(sphaera.run(job, folder.resolve("realistic")).summary(), times.totals());
    }
  }

  private Timing solve(String title, Scenario settings, Supplier<Engine> engine) {
    progress.accept("Solving with " + title);
    Path run = folder.resolve("run");
    new RunDirectory(run).removeAll();
    link(folder.resolve("start"), run);
    Timing timing = new Timing();
    try (Sphaera sphaera = new Sphaera(engine, timing, ReadOptions.DEFAULT)) {
      sphaera.solve(
          run, stored -> settings.with(Keys.REFERENCE_EPOCH, stored.get(Keys.REFERENCE_EPOCH)));
    }
    timing.stop();
    return timing;
  }

  private double[] parallaxes() {
    DoubleStream.Builder values = DoubleStream.builder();
    Run.open(folder.resolve("run"))
        .forEachSource(source -> values.add(source.correction()[PARALLAX]));
    return values.build().toArray();
  }

  /**
   * SI's ratio of successive updates tends to one minus the smallest eigenvalue, which CG finds.
   */
  private static Projection project(Timing simple, Timing conjugate) {
    Iteration last = simple.passes.get(SIMPLE_PASSES - 1).iteration();
    double ratio = 1 - conjugate.passes.get(conjugate.passes() - 1).iteration().eigenvalue();
    double error = last.updateRms()[PARALLAX] * ratio / (1 - ratio);
    int passes = SIMPLE_PASSES + (int) Math.ceil(Math.log(TOLERANCE_UAS / error) / Math.log(ratio));
    double[] seconds = simple.passes.stream().mapToDouble(Timing.Pass::seconds).sorted().toArray();
    return new Projection(ratio, passes, passes * seconds[seconds.length / 2]);
  }

  private static Streaming stream(long bytes) {
    long[] memory = new long[STREAMED_LONGS];
    Arrays.setAll(memory, i -> i);
    double best = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 20; round++) {
      long began = System.nanoTime();
      memory[0] = Arrays.stream(memory).parallel().sum();
      best = Math.min(best, (System.nanoTime() - began) / 1e9);
    }
    return new Streaming(bytes, best * (double) bytes / (Long.BYTES * (double) STREAMED_LONGS));
  }

  /** State files are never changed, so a copy of a run can share them. */
  private static void link(Path from, Path to) {
    try (Stream<Path> paths = Files.walk(from)) {
      for (Path path : paths.toList()) {
        Path target = to.resolve(from.relativize(path));
        if (Files.isDirectory(path)) {
          Files.createDirectories(target);
        } else {
          Files.createLink(target, path);
        }
      }
    } catch (IOException e) {
      throw new RunFailedException(
          "cannot link the run in " + from + " (" + e + "); give --dir a folder on a local disk",
          e);
    }
  }

  private static long peakResidentBytes() {
    try {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException notLinux) {
      return 0;
    }
  }
}
