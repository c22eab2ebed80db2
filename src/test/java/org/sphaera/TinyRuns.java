package org.sphaera;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.sphaera.bench.BareEngine;
import org.sphaera.driver.Listener;
import org.sphaera.driver.Run;
import org.sphaera.driver.SolvedSource;
import org.sphaera.driver.Sphaera;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.Runner;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.table.ReadOptions;

/** Small problems for tests, and ways to compare their solutions. */
public final class TinyRuns {
  /** 150 stars for two years and 130 knots: few enough unknowns for a dense solve. */
  public static final Scenario TINY =
      Scenario.load("case-a1")
          .with(Keys.SCALE, 2e-4)
          .with(Keys.SOURCES, 150)
          .with(Keys.DURATION_YEARS, 2.0)
          .with(Keys.KNOT_INTERVAL_S, 100.0)
          .with(Keys.SHARD_SOURCES, 40)
          .with(Keys.TOLERANCE, 1e-5);

  /** The same with a short field, whose transits last as long as at S = 0.007, and are packed. */
  public static final Scenario BRIEF = TINY.with(Keys.FIELD_AL_DEG, 0.02);

  /**
   * Likewise with wide fields and few knots, which the transits' rows serve as they do a full sky.
   */
  public static final Scenario PACKED =
      TINY.with(Keys.SCALE, 1e-3)
          .with(Keys.FIELD_AL_DEG, 0.1)
          .with(Keys.FIELD_AC_DEG, 1.8)
          .with(Keys.KNOT_INTERVAL_S, 400.0);

  /** 1,000 stars in the paper's proportions, with the attitude in several chunks. */
  public static final Scenario SMALL =
      Scenario.load("case-a1").with(Keys.SCALE, 1e-3).with(Keys.CHUNK_KNOTS, 1500);

  private TinyRuns() {}

  /** Without Beam, for tests of the numerics that need many passes. */
  public static Sphaera quick() {
    return quick(Listener.SILENT);
  }

  public static Sphaera quick(Listener listener) {
    return new Sphaera(BareEngine::new, listener, ReadOptions.DEFAULT);
  }

  /** The direct runner with Beam's own checks of immutability and encoding left on. */
  public static Sphaera checked(int threads) {
    return new Sphaera(
        new Runner("direct", threads, "", Map.of(), Map.of())::start,
        Listener.SILENT,
        ReadOptions.DEFAULT);
  }

  public static List<SolvedSource> sources(Run run) {
    List<SolvedSource> sources = new ArrayList<>();
    run.forEachSource(sources::add);
    return sources;
  }

  /** The RMS difference in parallax over the undisturbed sources of the first run, uas. */
  public static double parallaxDifference(Run first, Run second) {
    Map<String, Double> others = new HashMap<>();
    second.forEachSource(
        source -> others.put(source.source().id(), source.astrometry().parallax()));
    return 1000
        * Math.sqrt(
            sources(first).stream()
                .filter(source -> !source.source().disturbed())
                .mapToDouble(
                    source ->
                        Math.pow(
                            source.astrometry().parallax() - others.get(source.source().id()), 2))
                .average()
                .orElseThrow());
  }

  public static String catalogue(Path run) throws IOException {
    return Files.readString(run.resolve("catalogue.csv"));
  }

  public static Commit commit(Run run) {
    RunDirectory directory = new RunDirectory(run.directory());
    return directory.read(directory.commits().get(0));
  }

  /** The run's files as a worker sees them. */
  public static Workspace workspace(Run run) {
    return new Workspace(job(run), 1 << 30);
  }

  /** A job of its own on the run's files. */
  public static Job job(Run run) {
    Commit commit = commit(run);
    return new Job(
        new RunDirectory(run.directory()).store(),
        UUID.randomUUID().toString(),
        commit.getScenario(),
        commit.getOrigin().getSpanStart(),
        commit.getOrigin().getSpanEnd(),
        commit.getOrigin().getShards());
  }

  /** The scenario's mission, without a run. */
  public static Mission mission(Scenario scenario) {
    Interval span = Mission.span(scenario);
    return Mission.of(scenario, span, Mission.nominalAttitude(scenario, span));
  }
}
