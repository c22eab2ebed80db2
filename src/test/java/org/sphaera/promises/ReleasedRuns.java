package org.sphaera.promises;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sphaera.driver.Export;
import org.sphaera.driver.Listener;
import org.sphaera.driver.MockEpochs;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.driver.Study;
import org.sphaera.pipeline.Runner;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;
import org.sphaera.table.ReadOptions;

/**
 * Makes the tiny run directories that {@link ReleasedRunsTest} opens.
 *
 * <p>config/make-released-runs runs this file against the newest release, so it uses the released
 * API alone. Beside each run it writes the {@link #fingerprint} of what that release read from it.
 */
final class ReleasedRuns {
  /** As small as can be solved: the reference attitude alone takes 1 MB a year. */
  static final Scenario PLAIN =
      Scenario.DEFAULTS
          .with(Keys.NAME, "plain")
          .with(Keys.SCALE, 2e-4)
          .with(Keys.SOURCES, 40)
          .with(Keys.DURATION_YEARS, 1.2)
          .with(Keys.KNOT_INTERVAL_S, 600.0)
          .with(Keys.STRIPS, 3)
          .with(Keys.SHARD_SOURCES, 25)
          .with(Keys.SCHEME, Keys.Scheme.CG);

  /** Effects, robust weights and the attitude's share in the errors: every kind of state file. */
  static final Scenario FULL =
      PLAIN
          .with(Keys.NAME, "full")
          .with(Keys.SCHEME, Keys.Scheme.HYBRID)
          .with(Keys.ATTITUDE_IN_ERRORS, true)
          .with(Keys.OUTLIER_RATE, 0.01)
          .with(Keys.BINARY_FRACTION, 0.05)
          .with(Keys.INJECT_CALIBRATION_MAS, 0.5)
          .with(Keys.INJECT_COS_MAS, List.of(0.0, 0.5))
          .with(Keys.FIT_CALIBRATION, true)
          .with(Keys.FIT_COS, List.of(2));

  /** Ten of the sources are secondary, and the quasars are held at zero parallax. */
  private static final Scenario SECONDARY =
      PLAIN
          .with(Keys.NAME, "secondary")
          .with(SampleKeys.MAX_PRIMARIES, 30)
          .with(Keys.QUASAR_FRACTION, 0.3)
          .with(FrameKeys.ZERO_PARALLAX, true);

  private static final Scenario PLUG_IN =
      PLAIN.with(Keys.NAME, "plug-in").with(new EffectKeys("fading").inject(), List.of(0.4));

  static final Study STUDY = Study.of(PLAIN).vary(Keys.NOISE_AL_UAS, List.of(200.0, 100.0));

  /** Where the unfinished runs stop: after a cheap pass of CG, for both scenarios. */
  private static final int LAST_PASS = 12;

  /** Of the exported attitude's rows, the import gets one in so many, to keep it small. */
  private static final int THINNING = 12;

  private ReleasedRuns() {}

  /** Writes the runs into the folder {@code runs} below the one that is given. */
  public static void main(String[] arguments) throws IOException {
    Path work = Path.of(arguments[0]);
    Path runs = work.resolve("runs");
    try (Sphaera sphaera = new Sphaera()) {
      sphaera.simulate(PLAIN, runs.resolve("simulated-plain-unsolved"));
      for (Scenario scenario : List.of(PLAIN, FULL)) {
        String simulated = "simulated-" + scenario.get(Keys.NAME);
        String imported = "imported-" + scenario.get(Keys.NAME);
        Run run = sphaera.run(scenario, runs.resolve(simulated + "-finished"));
        interrupt(other -> other.run(scenario, runs.resolve(simulated + "-unfinished")));

        Sphaera.Tables tables = tables(run, work);
        sphaera.importTables(tables, scenario, runs.resolve(imported + "-finished"));
        sphaera.solve(runs.resolve(imported + "-finished"), same -> same);
        sphaera.importTables(tables, scenario, runs.resolve(imported + "-unfinished"));
        interrupt(other -> other.solve(runs.resolve(imported + "-unfinished"), same -> same));
      }
      sphaera.reprocess(
          runs.resolve("simulated-plain-finished"),
          new Sphaera.Changes(
              null, null, null, null, s -> s.with(Keys.KERNEL, Keys.KernelType.GAUSS_SEIDEL)),
          runs.resolve("reprocessed-plain-finished"));
      joint(sphaera, work, runs);
      epochs(sphaera, work, runs);
      both(sphaera, declared(work), runs);
      both(sphaera, SECONDARY, runs);
      both(sphaera, PLUG_IN, runs);
      STUDY.run(sphaera, work.resolve("studies/finished"));
      interruptStudy(work.resolve("studies/unfinished"));
    }
    try (var folders = Files.list(runs)) {
      for (Path folder : folders.toList()) {
        Files.write(Path.of(folder + ".txt"), fingerprint(Run.open(folder), work));
      }
    }
    Files.move(work.resolve("studies"), runs.resolve("studies"));
  }

  private static void both(Sphaera sphaera, Scenario scenario, Path runs) {
    String name = scenario.get(Keys.NAME);
    sphaera.run(scenario, runs.resolve(name + "-finished"));
    interrupt(other -> other.run(scenario, runs.resolve(name + "-unfinished")));
  }

  /** A term in colour for each field, and a global one that follows a series. */
  private static Scenario declared(Path work) throws IOException {
    Path series =
        Files.write(
            work.resolve("monitor.csv"),
            IntStream.rangeClosed(-1, 100)
                .mapToObj(i -> i < 0 ? "year,value" : (2014.9 + i / 50.0) + "," + (i * 7 % 11 - 5))
                .toList());
    EffectKeys colour = new EffectKeys("colour");
    EffectKeys angle = new EffectKeys("angle");
    return PLAIN
        .with(Keys.NAME, "declared")
        .with(ColumnKeys.NU_EFF_MIN, 1.2)
        .with(ColumnKeys.NU_EFF_MAX, 1.7)
        .with(EffectKeys.series("monitor"), series.toString())
        .with(colour.terms(), List.of("nu_eff - 1.43"))
        .with(colour.per(), List.of("field"))
        .with(colour.injectRms(), List.of(1.0))
        .with(angle.terms(), List.of("-field / 2 * monitor"))
        .with(angle.inject(), List.of(0.1));
  }

  /** The stars of the plain run, seen again 20 years later and solved with its catalogue. */
  private static void joint(Sphaera sphaera, Path work, Path runs) throws IOException {
    Path first = runs.resolve("simulated-plain-finished");
    Scenario scenario =
        PLAIN
            .with(Keys.NAME, "joint")
            .with(Keys.START_YEAR, 2035.0)
            .with(Keys.CATALOGUE, copy(first.resolve("truth.csv"), work))
            .with(Keys.PRIOR_CATALOGUE, copy(first.resolve("catalogue.csv"), work));
    sphaera.run(scenario, runs.resolve("joint-finished"));
    interrupt(other -> other.run(scenario, runs.resolve("joint-unfinished")));
  }

  private static String copy(Path file, Path folder) throws IOException {
    return Files.copy(file, folder.resolve(file.getFileName())).toString();
  }

  private static void epochs(Sphaera sphaera, Path work, Path runs) throws IOException {
    List<Path> files =
        List.of(
            new MockEpochs(0.1, 6, 0, 1).write(work.resolve("epochs.csv"), 0, 40, "2015-08-01"));
    sphaera.importEpochAstrometry(files, Scenario.DEFAULTS, runs.resolve("epochs-finished"));
    sphaera.solve(runs.resolve("epochs-finished"), same -> same);
    sphaera.importEpochAstrometry(files, Scenario.DEFAULTS, runs.resolve("epochs-unfinished"));
    interrupt(other -> other.solve(runs.resolve("epochs-unfinished"), same -> same));
  }

  /** Leaves the first run done, and the second one in the middle of its passes. */
  private static void interruptStudy(Path folder) {
    int[] begun = {0};
    Listener listener =
        new Listener() {
          @Override
          public void iteration(Iteration iteration, double seconds) {
            begun[0] += iteration.pass() == 1 ? 1 : 0;
            if (begun[0] == 2 && iteration.pass() == LAST_PASS) {
              Thread.currentThread().interrupt();
              throw new IllegalStateException();
            }
          }
        };
    try (Sphaera sphaera = new Sphaera(Runner.direct()::start, listener, ReadOptions.DEFAULT)) {
      STUDY.run(sphaera, folder);
    } catch (IllegalStateException expected) {
      Thread.interrupted();
    }
  }

  /**
   * A line with a hash for each thing that can be read from a run. Each column of an export has its
   * own, so that a later release is free to add columns.
   */
  static List<String> fingerprint(Run run, Path scratch) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Export what : List.of(Export.START_CATALOGUE, Export.OBSERVATIONS, Export.ATTITUDE)) {
      Path file = scratch.resolve("export.csv");
      run.export(what, file);
      List<String[]> rows = Files.readAllLines(file).stream().map(r -> r.split(",", -1)).toList();
      for (int column = 0; column < rows.get(0).length; column++) {
        int at = column;
        lines.add(
            line(
                what.name().toLowerCase(Locale.ROOT) + "." + rows.get(0)[at],
                rows.stream().map(row -> row[at]).toList()));
      }
    }
    List<Object> corrections = new ArrayList<>();
    List<Object> covariances = new ArrayList<>();
    List<Object> weights = new ArrayList<>();
    List<Object> histories = new ArrayList<>();
    run.forEachSourceWithHistory(
        source -> {
          corrections.add(source.source().id() + Arrays.toString(source.correction()));
          covariances.add(Arrays.toString(source.covariance()));
          weights.add(List.of(source.primary(), source.excessNoiseUas(), source.significance()));
          histories.add(Arrays.toString(source.parallaxHistory()));
        });
    lines.add(line("corrections", corrections));
    lines.add(line("covariances", covariances));
    lines.add(line("source_weights", weights));
    lines.add(line("parallax_histories", histories));
    lines.add(line("snapshot_passes", run.snapshotPasses()));
    lines.add(line("passes", run.passes().stream().map(ReleasedRuns::describe).toList()));
    lines.add(line("residual_counts", Arrays.stream(run.residualCounts()).boxed().toList()));
    lines.add(line("fitted", run.fitted().stream().map(f -> f.value() + " " + f.error()).toList()));
    lines.add(
        line(
            "attitude_noise",
            run.attitudeNoise().stream().map(b -> b.start() + " " + b.excessNoiseUas()).toList()));
    return lines;
  }

  private static String describe(Run.Pass pass) {
    Iteration i = pass.iteration();
    return List.of(i.phase(), i.exact(), i.q(), i.alpha(), i.rho(), i.note(), pass.seconds())
        .toString();
  }

  private static String line(String name, List<?> values) {
    String text = values.stream().map(String::valueOf).collect(Collectors.joining("\n"));
    return name + " " + values.size() + " " + UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
  }

  private static Sphaera.Tables tables(Run run, Path folder) throws IOException {
    Sphaera.Tables tables =
        new Sphaera.Tables(
            folder.resolve("observations.csv"),
            folder.resolve("start.csv"),
            folder.resolve("attitude.csv"));
    run.export(Export.OBSERVATIONS, tables.observations());
    run.export(Export.START_CATALOGUE, tables.catalogue());
    run.export(Export.ATTITUDE, tables.attitude());
    List<String> rows = Files.readAllLines(tables.attitude());
    Files.write(
        tables.attitude(),
        IntStream.range(0, rows.size())
            .filter(i -> i == 0 || (i - 1) % THINNING == 0)
            .mapToObj(rows::get)
            .toList());
    return tables;
  }

  /** Leaves a run as a crash just after a commit does. */
  private static void interrupt(Consumer<Sphaera> work) {
    RuntimeException crash = new RuntimeException();
    Listener listener =
        new Listener() {
          @Override
          public void iteration(Iteration iteration, double seconds) {
            if (iteration.pass() >= LAST_PASS && !iteration.exact()) {
              throw crash;
            }
          }
        };
    try (Sphaera sphaera = new Sphaera(Runner.direct()::start, listener, ReadOptions.DEFAULT)) {
      work.accept(sphaera);
    } catch (RuntimeException e) {
      if (e == crash) {
        return;
      }
      throw e;
    }
    throw new IllegalStateException("the run ended before it could be interrupted");
  }
}
