package org.sphaera.run;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.Step;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.scheme.Iteration;
import org.sphaera.scheme.Kernel;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.JournalEntry;
import org.sphaera.store.avro.StoredIteration;
import org.sphaera.store.avro.StoredResult;
import org.sphaera.store.avro.StoredWeightChange;
import org.sphaera.store.run.Generations;
import org.sphaera.weights.NoiseLevel;
import org.sphaera.weights.WeightChange;

/** Between the records of a commit's journal and the values that the schemes work with. */
public final class Journal {
  private Journal() {}

  public static List<Double> stored(Step s) {
    return List.of(s.alpha(), s.blend(), s.beta(), s.settle(), s.trial());
  }

  public static @Nullable StoredWeightChange stored(@Nullable WeightChange c) {
    return c == null
        ? null
        : new StoredWeightChange(
            c.change(),
            c.flips(),
            c.typicalExcess(),
            c.provisional(),
            c.move(),
            c.formalErrorUas());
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
        list(r.frameOfP()),
        r.exact());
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
    return new WeightChange(
        c.getChange(),
        c.getFlips(),
        c.getTypicalExcess(),
        c.getProvisional(),
        Objects.requireNonNullElse(c.getMove(), Double.NaN),
        Objects.requireNonNullElse(c.getFormalError(), Double.NaN));
  }

  public static PassResult result(JournalEntry entry) {
    StoredResult r = entry.getResult();
    return new PassResult(
        r.getExact(),
        r.getQ(),
        r.getResidualDotP(),
        r.getResidualDotW(),
        r.getResidualDotNext(),
        r.getObservations(),
        r.getUnknowns(),
        r.getSources(),
        0,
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
        entry.getResult().getExact(),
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

  /**
   * Whether the last exact pass judged the residuals, so that a cheap one may end the run with its
   * findings.
   */
  static boolean judged(Commit commit) {
    return commit.getJournal().stream()
            .filter(entry -> entry.getResult().getExact())
            .reduce((earlier, later) -> later)
            .filter(last -> last.getEffort().equals(Kernel.Effort.CLOSING.name()))
            .isPresent()
        && commit.getGenerations().getEffects() != Generations.NONE;
  }

  /** The smallest eigenvalue as the last pass knew it, or NaN. */
  public static double eigenvalue(Commit commit) {
    List<JournalEntry> journal = commit.getJournal();
    return journal.isEmpty()
        ? commit.getLegEigenvalue()
        : journal.get(journal.size() - 1).getIteration().getEigenvalue();
  }

  /** The least Q that a pass has found under the present weights and settings. */
  public static double leastQ(Commit commit) {
    double least = Double.POSITIVE_INFINITY;
    for (JournalEntry entry :
        commit.getJournal().subList(commit.getLegStart(), commit.getJournal().size())) {
      double q = entry.getResult().getQ();
      least = entry.getWeightUpdate() != null || q < least ? q : least;
    }
    return least;
  }

  public static NoiseLevel noiseLevel(Commit commit) {
    NoiseLevel level = new NoiseLevel(commit.getTypicalExcess(), commit.getExcessFalling(), true);
    return commit.getProvisional() ? level : level.decided();
  }

  public static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  public static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }
}
