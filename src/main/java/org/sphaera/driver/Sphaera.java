package org.sphaera.driver;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sphaera.analysis.Comparer;
import org.sphaera.analysis.SelectedCovariance;
import org.sphaera.analysis.SkySurvey;
import org.sphaera.analysis.Summariser;
import org.sphaera.analysis.Survey;
import org.sphaera.api.Api;
import org.sphaera.comparison.Comparison;
import org.sphaera.error.RunFailedException;
import org.sphaera.export.ComparisonTables;
import org.sphaera.export.Exporter;
import org.sphaera.export.Results;
import org.sphaera.export.SourceTable;
import org.sphaera.ingest.EpochImporter;
import org.sphaera.ingest.Importer;
import org.sphaera.ingest.Reprocessor;
import org.sphaera.ingest.Simulator;
import org.sphaera.input.mission.GapReader;
import org.sphaera.mission.Gaps;
import org.sphaera.pipeline.Engine;
import org.sphaera.pipeline.Runner;
import org.sphaera.run.Identity;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.solve.Solver;
import org.sphaera.store.run.Upgrade;
import org.sphaera.table.ReadOptions;
import org.sphaera.work.LongStep;

/**
 * Simulates, imports, solves and reprocesses runs.
 *
 * <p>Every method continues from the last commit if it is called again after a crash. Input that
 * cannot be used raises {@link org.sphaera.error.BadInputException}, and work that cannot be
 * finished {@link org.sphaera.error.RunFailedException}.
 */
@Api
public final class Sphaera implements AutoCloseable {
  private final Supplier<Engine> starter;
  private final Listener listener;
  private final LongStep.Watcher watcher;
  private final ReadOptions options;
  private @Nullable Engine engine;

  /** The tables that make a run of the user's own; see docs/tables.md. */
  public record Tables(Path observations, Path catalogue, Path attitude) {}

  /**
   * What a new cycle changes; null keeps what there is. For a run from epoch astrometry,
   * observations are epoch astrometry too, in a file or a folder.
   *
   * @param observations replace all measurements
   * @param addedObservations come on top
   * @param catalogue has starting values for new sources
   * @param attitude replaces the reference attitude
   */
  public record Changes(
      @Nullable Path observations,
      @Nullable Path addedObservations,
      @Nullable Path catalogue,
      @Nullable Path attitude,
      UnaryOperator<Scenario> settings) {}

  /** On the direct runner, in silence. */
  public Sphaera() {
    this(Runner.direct()::start, Listener.SILENT, ReadOptions.DEFAULT);
  }

  /** With an engine that is started when first needed, such as {@code Runner.load(name)::start}. */
  public Sphaera(Supplier<Engine> engine, Listener listener, ReadOptions options) {
    this.starter = engine;
    this.listener = listener;
    watcher = (title, total, done) -> listener.stage(title, total, done)::close;
    this.options = options;
  }

  /** Simulates observations, truth and starting values into a folder. */
  public Run simulate(Scenario scenario, Path out) {
    return making(out, session -> new Simulator(session, options, false).simulate(scenario));
  }

  /** Simulates, then solves. */
  public Run run(Scenario scenario, Path out) {
    return within(out, session -> simulateAndSolve(scenario, session));
  }

  /** Iterates from the last commit, with the solver's and the weights' settings changed at will. */
  public Run solve(Path directory, UnaryOperator<Scenario> settings) {
    return within(
        directory,
        session -> {
          session.open();
          return solve(session, settings.apply(session.editedScenario()));
        });
  }

  /** Makes a run from the user's own tables, ready to be solved. */
  public Run importTables(Tables tables, Scenario scenario, Path out) {
    return making(
        out,
        session ->
            new Importer(session, options)
                .importTables(
                    tables,
                    ScenarioFiles.withAbsolutePaths(
                        Upgrade.asBegunIn(out, scenario), Path.of(""))));
  }

  /**
   * Makes a run from the Gaia archive's epoch astrometry alone, ready to be solved. A path is a
   * file or a folder of files. The scenario gives the solver's settings; the geometry is Gaia's.
   */
  public Run importEpochAstrometry(List<Path> paths, Scenario scenario, Path out) {
    return importEpochAstrometry(paths, null, scenario, out);
  }

  /**
   * Likewise, with a table that gives the sources, by their ids, frame flags, velocities and
   * further columns.
   */
  public Run importEpochAstrometry(
      List<Path> paths, @Nullable Path catalogue, Scenario scenario, Path out) {
    return making(
        out,
        session ->
            new EpochImporter(session, options)
                .importFiles(
                    paths,
                    catalogue,
                    ScenarioFiles.withAbsolutePaths(
                        Upgrade.asBegunIn(out, scenario), Path.of(""))));
  }

  /** Makes and solves a new cycle that starts from a run, which stays as it is. */
  public Run reprocess(Path previous, Changes changes, Path out) {
    StoredRun before = StoredRun.open(previous);

    return within(
        out,
        session ->
            solve(
                session,
                before.commit.getOrigin().getEpochAstrometry()
                    ? new EpochImporter(session, options).reprocess(before, changes)
                    : new Reprocessor(session, options, before, changes).prepare()));
  }

  /**
   * The errors of the mean parallax and proper motion of some sources of a solved run, with the
   * attitude, the effects and the frame accounted for. The run's solution stays as it is.
   *
   * @param withMatrix whether to find the full covariance too, for at most {@link
   *     Covariance#MAX_MATRIX_SOURCES} sources
   */
  public Covariance covariance(Path directory, SourceSelection sources, boolean withMatrix) {
    StoredRun run = StoredRun.open(directory);
    run.requirePlugins();
    SelectedCovariance work = new SelectedCovariance(run, sources, withMatrix);
    try (Session session = Session.asking(run, this::engine, listener)) {
      return LongStep.watched(watcher, () -> work.solve(session));
    }
  }

  /**
   * A run or a catalogue minus another; docs/compare.md has the method. The frame's errors allow
   * for all that a run's sources share, which takes about as long as solving it did.
   *
   * @param second null for a simulated run's truth, and for anything else quasars at rest
   */
  public Comparison compare(Path first, @Nullable Path second) {
    return compare(first, ReadOptions.DEFAULT, second, ReadOptions.DEFAULT);
  }

  /** Likewise, with options for each side that overrule those of this {@code Sphaera}. */
  public Comparison compare(
      Path first, ReadOptions ofFirst, @Nullable Path second, ReadOptions ofSecond) {
    return compare(first, ofFirst, second, ofSecond, Comparison.Plan.BY_ID);
  }

  /** Likewise by position, or by bands of magnitude. */
  public Comparison compare(
      Path first,
      ReadOptions ofFirst,
      @Nullable Path second,
      ReadOptions ofSecond,
      Comparison.Plan plan) {
    Comparer comparer =
        new Comparer(options, plan, listener, run -> Session.asking(run, this::engine, listener));
    return LongStep.watched(
        watcher,
        () ->
            comparer.compare(
                second == null ? List.of(first) : List.of(first, second),
                List.of(ofFirst, ofSecond)));
  }

  /**
   * As {@link Run#export}. The workers write a HATS folder, and the residuals if {@code to} is a
   * folder.
   */
  public void export(Path directory, Export what, Path to) {
    StoredRun run = StoredRun.open(directory);
    try (Session session = Session.asking(run, this::engine, listener)) {
      LongStep.watched(
          watcher,
          () -> {
            Exporter.write(run.readBy(session, null), what, to);
            return to;
          });
    }
  }

  /** The times without data that a table lists. */
  public Gaps gaps(Path table) {
    return GapReader.read(table, options, listener::note);
  }

  @Override
  public void close() {
    if (engine != null) {
      engine.close();
    }
  }

  /** Refuses all that {@link #simulate} would of a scenario, without any work, and resolves it. */
  Identity resolve(Scenario scenario, Path out) {
    try (Session session = new Session(out, this::engine, listener)) {
      return new Simulator(session, options, true).resolve(scenario);
    }
  }

  /** Makes a run of a study, in whose folder users may have left files of their own. */
  Run runInStudy(Scenario scenario, Path folder) {
    return within(
        folder,
        session -> {
          session.shareFolder();
          return simulateAndSolve(scenario, session);
        });
  }

  private Run simulateAndSolve(Scenario scenario, Session session) {
    return solve(session, new Simulator(session, options, true).simulate(scenario));
  }

  /** Solves, and writes the results. The summary comes last, as the sign that the rest is there. */
  private static Run solve(Session session, Scenario scenario) {
    new Solver(session).solve(scenario);
    StoredRun run = session.stored();
    Survey survey =
        Survey.of(
            run,
            SkySurvey.Maps.of(List.of(run)).get(0),
            run.hasCatalogue() && !SourceTable.inHats(run));
    Results.write(run);
    Summariser summariser = new Summariser(run, survey);
    Summary summary = LongStep.of("Summing up", 0, () -> 0, summariser::summarise);
    Results.writeEvents(run, summariser.findings.events());
    if (run.hasCatalogue() && run.hasTruth()) {
      ComparisonTables.writeAccuracy(survey.accuracy.rows(), run.directory());
    }
    session.directory.clearScratch();
    Results.writeSummary(run, summary);
    if (!run.hasCatalogue()) {
      throw new RunFailedException(summary.reason());
    }
    return new Run(StoredRun.open(run.directory()), survey, summary);
  }

  private Run making(Path directory, Consumer<Session> work) {
    return within(
        directory,
        session -> {
          work.accept(session);
          return Run.open(directory);
        });
  }

  private Run within(Path directory, Function<Session, Run> work) {
    return LongStep.watched(
        watcher,
        () -> {
          try (Session session = new Session(directory, this::engine, listener)) {
            return work.apply(session);
          }
        });
  }

  private Engine engine() {
    if (engine == null) {
      engine = starter.get();
    }
    return engine;
  }
}
