package org.sphaera.driver.session;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.kernel.PassResult;
import org.sphaera.kernel.Step;
import org.sphaera.mission.Interval;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.scheme.Iteration;
import org.sphaera.store.Generations;
import org.sphaera.store.RunDirectory;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.StoredGenerations;
import org.sphaera.store.avro.StoredIteration;
import org.sphaera.store.avro.StoredResult;
import org.sphaera.store.avro.StoredWeightChange;
import org.sphaera.weights.NoiseLevel;
import org.sphaera.weights.WeightChange;

/** Between a commit's records and the values that the driver works with. */
public final class Commits {
  /** A reader's cache needs room for one attitude vector, and is not worth more. */
  private static final long READER_CACHE_SHARE = 8;

  private Commits() {}

  /** Refuses a folder that holds no commit. */
  static void requireRun(RunDirectory directory) {
    if (directory.commits().isEmpty()) {
      throw new BadInputException(
          Files.exists(directory.root().resolve(RunDirectory.LOCK))
              ? directory.root() + " has no observations yet; repeat the command that was making it"
              : directory.root()
                  + " is not a run directory; make one with 'run', 'simulate' or 'import'");
    }
  }

  static Scenario scenario(Commit commit) {
    return ScenarioFiles.parse(commit.getScenario(), "the run's scenario");
  }

  public static Interval span(Commit commit) {
    return new Interval(commit.getOrigin().getSpanStart(), commit.getOrigin().getSpanEnd());
  }

  /** A view of a commit's files that is apart from any running job. */
  static Workspace reader(RunDirectory directory, Commit commit) {
    Interval span = span(commit);
    return new Workspace(
        new Job(
            directory.store(),
            "reader",
            commit.getScenario(),
            span.start(),
            span.end(),
            commit.getOrigin().getShards(),
            false),
        Runtime.getRuntime().maxMemory() / READER_CACHE_SHARE);
  }

  public static NoiseLevel noiseLevel(Commit commit) {
    return new NoiseLevel(commit.getTypicalExcess(), commit.getExcessFalling());
  }

  public static Generations generations(Commit commit) {
    StoredGenerations g = commit.getGenerations();
    return new Generations(
        g.getState(), g.getWeights(), g.getNormals(), g.getTransits(), g.getAnchor());
  }

  public static StoredGenerations stored(Generations g) {
    return new StoredGenerations(g.state(), g.weights(), g.normals(), g.transits(), g.basePoint());
  }

  public static List<Double> stored(Step s) {
    return List.of(s.alpha(), s.blend(), s.beta(), s.settle(), s.trial());
  }

  public static @Nullable StoredWeightChange stored(@Nullable WeightChange c) {
    return c == null
        ? null
        : new StoredWeightChange(c.change(), c.flips(), c.typicalExcess(), c.provisional());
  }

  public static StoredResult stored(PassResult r) {
    return new StoredResult(
        r.q(),
        r.residualDotP(),
        r.residualDotW(),
        r.residualDotNext(),
        r.observations(),
        r.unknowns(),
        r.sources(),
        list(r.updateRms()),
        list(r.updateQuantiles()),
        r.correlation(),
        r.preconditionedRms(),
        r.zeroPointUas(),
        list(r.errorMoments()),
        list(r.frameOfX()),
        list(r.frameOfP()));
  }

  public static StoredIteration stored(Iteration i) {
    return new StoredIteration(
        i.phase().name(),
        i.q(),
        i.alpha(),
        i.beta(),
        i.rho(),
        i.u1(),
        i.u2(),
        i.correlation(),
        list(i.updateRms()),
        list(i.updateQuantiles()),
        list(i.errorRms()),
        i.truncationUas(),
        i.eigenvalue(),
        i.note());
  }

  public static WeightChange weightChange(JournalEntry entry) {
    StoredWeightChange c = Objects.requireNonNull(entry.getWeightUpdate());
    return new WeightChange(c.getChange(), c.getFlips(), c.getTypicalExcess(), c.getProvisional());
  }

  public static PassResult result(JournalEntry entry) {
    StoredResult r = entry.getResult();
    return new PassResult(
        r.getQ(),
        r.getResidualDotP(),
        r.getResidualDotW(),
        r.getResidualDotNext(),
        r.getObservations(),
        r.getUnknowns(),
        r.getSources(),
        array(r.getUpdateRms()),
        array(r.getUpdateQuantiles()),
        r.getCorrelation(),
        r.getSuggestionRms(),
        r.getZeroPoint(),
        array(r.getErrorMoments()),
        array(r.getFrameOfX()),
        array(r.getFrameOfP()));
  }

  static Iteration iteration(int pass, JournalEntry entry) {
    StoredIteration i = entry.getIteration();
    return new Iteration(
        pass,
        Iteration.Phase.valueOf(i.getPhase()),
        !Double.isNaN(entry.getResult().getQ()),
        i.getQ(),
        i.getAlpha(),
        i.getBeta(),
        i.getRho(),
        i.getU1(),
        i.getU2(),
        i.getCorrelation(),
        array(i.getUpdateRms()),
        array(i.getUpdateQuantiles()),
        array(i.getErrorRms()),
        i.getTruncation(),
        i.getEigenvalue(),
        entry.getWeightUpdate() == null ? Double.NaN : entry.getWeightUpdate().getChange(),
        i.getNote());
  }

  /** The smallest eigenvalue as the last pass knew it, or NaN. */
  public static double eigenvalue(Commit commit) {
    List<JournalEntry> journal = commit.getJournal();
    return journal.isEmpty()
        ? commit.getLegEigenvalue()
        : journal.get(journal.size() - 1).getIteration().getEigenvalue();
  }

  public static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  public static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }
}
