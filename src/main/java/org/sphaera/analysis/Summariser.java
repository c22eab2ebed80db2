package org.sphaera.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sphaera.analysis.Survey.Sum;
import org.sphaera.driver.Run;
import org.sphaera.driver.Summary;
import org.sphaera.error.Plural;
import org.sphaera.export.SourceTable;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.run.Sampler;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.Iteration;
import org.sphaera.scheme.Outcome;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.avro.Origin;

/** Makes a run's {@link Summary} from its {@link Survey}. */
public final class Summariser {
  private final StoredRun run;
  private final Survey survey;
  private final double chi2;

  /** What the residuals show. */
  public final ResidualFindings findings;

  public Summariser(StoredRun run, Survey survey) {
    this.run = run;
    this.survey = survey;
    findings = new ResidualFindings(run, survey);
    chi2 = findings.chi2().orElse(survey.sum(Sum.CHI2));
  }

  public Summary summarise() {
    Commit commit = run.commit;
    Origin origin = commit.getOrigin();
    Ending ending = commit.getEnding();
    SharedErrors shared = run.hasCatalogue() ? new SharedErrors(run, survey) : null;
    long withPrior = survey.count(Sum.WITH_PRIOR);
    long conflicts = survey.count(Sum.CONFLICTS);
    long injected = survey.count(Sum.INJECTED);
    long found = survey.count(Sum.FOUND);
    long binaries = survey.count(Sum.BINARIES);
    List<Iteration> passes = run.passes();
    long unknowns =
        passes.isEmpty() ? 0 : commit.getJournal().get(passes.size() - 1).getResult().getUnknowns();

    long dof = run.hasCatalogue() ? DegreesOfFreedom.of(run, survey, unknowns) : 0;
    AttitudeSurvey sampled = new AttitudeSurvey(run);
    Summary.Attitude attitude = run.hasCatalogue() ? sampled.summary(findings.events()) : null;
    boolean weighted = run.hasCatalogue() && run.hasRobustWeights();
    Outcome.Status status = ending == null ? null : Outcome.Status.valueOf(ending.getStatus());
    List<String> lacks = ending == null ? List.of() : survey.coverage.findings(run);
    List<String> notes = notes(commit);
    List<String> warnings = warnings(status == Outcome.Status.CONVERGED && !weighted ? dof : 0);
    if (status == Outcome.Status.CONVERGED) {
      warnings.addAll(findings.warnings(weighted));
    }
    if (run.hasCatalogue()) {
      warnings.addAll(commit.getEnding().getWarnings());
      survey.rejections.warning().ifPresent(warnings::add);
    }
    if (attitude != null && shared != null) {
      double shown = attitude.priorMas() > 0 ? sampled.shownErrorUas() : 0;
      AttitudeRemarks.add(attitude, shown, notes, warnings);
      if (status == Outcome.Status.CONVERGED) {
        warnings.addAll(shared.warnings());
        notes.addAll(survey.odd.notes());
        if (origin.getEpochAstrometry()) {
          survey.gain.judge(run, shown, notes, warnings);
        }
      }
    }
    if (withPrior >= 10 && conflicts > withPrior / 4) {
      warnings.add(
          "%,d of the %,d sources with a prior disagree with it. The prior catalogue's errors may be too small, or its epoch wrong; check its ref_epoch and its _error columns."
              .formatted(conflicts, withPrior));
    }
    (status == Outcome.Status.CONVERGED && !survey.coverage.severe() ? notes : warnings)
        .addAll(lacks);
    return new Summary(
        status == null ? "unfinished" : Key.label(status),
        reason(ending, passes.size(), status == Outcome.Status.CONVERGED ? List.of() : lacks),
        origin.getSources(),
        survey.count(Sum.PRIMARIES),
        survey.unsolved.count(),
        origin.getAlongScan(),
        origin.getAcrossScan(),
        unknowns,
        passes.size(),
        (int) passes.stream().filter(Iteration::exact).count(),
        (int) passes.stream().filter(pass -> !Double.isNaN(pass.weightChange())).count(),
        ending == null ? 0 : ending.getErrorPasses(),
        run.hasCatalogue() ? chi2 : Double.NaN,
        dof,
        passes.isEmpty() ? Double.NaN : passes.get(passes.size() - 1).truncationUas(),
        new Summary.Seconds(origin.getSeconds(), commit.getSolveSeconds()),
        survey.errors.byName(),
        survey.formalErrors.byName(),
        survey.moved.byName(),
        run.hasTruth() && (weighted || injected > 0)
            ? new Summary.Outliers(injected, found, survey.count(Sum.FLAGGED) - found)
            : null,
        binaries > 0 ? new Summary.Binaries(binaries, survey.count(Sum.BINARIES_FOUND)) : null,
        globals(),
        List.copyOf(origin.getLineage()),
        origin.getInputs().stream()
            .map(in -> new Summary.InputFile(in.getRole(), in.getPath(), in.getSha256()))
            .toList(),
        notes,
        warnings,
        survey.movedFromFits.byName(),
        attitude,
        run.hasCatalogue() && run.problem().priors().onSources()
            ? new Summary.Prior(withPrior, origin.getSources() - withPrior, conflicts)
            : null,
        survey.accuracy.bands(),
        shared == null ? null : shared.summary());
  }

  /** Those that hold whether or not the run has ended. */
  private List<String> notes(Commit commit) {
    List<String> notes = new ArrayList<>(commit.getOrigin().getNotes());
    Sampler.advice(run.problem(), commit).ifPresent(notes::add);
    if (run.hasCatalogue() && SourceTable.inHats(run)) {
      notes.add(
          "With over ten million sources, the catalogue is the folder catalogue.hats, in the HATS layout, and there is no catalogue.csv.");
    }
    if (commit.getSample() != null) {
      notes.add(
          "The iteration runs on %,d of the sources. The others are solved once on its instrument%s."
              .formatted(
                  commit.getSample().getSources(),
                  run.scenario().get(Keys.ATTITUDE_IN_ERRORS)
                      ? ", and all formal errors include the attitude's"
                      : ""));
    }
    return notes;
  }

  private static String reason(@Nullable Ending ending, int passes, List<String> lacks) {
    if (ending == null) {
      return passes == 0
          ? "the observations are ready, and not yet solved"
          : "the solution is under way or was interrupted, after pass " + passes;
    }
    return lacks.isEmpty()
        ? ending.getReason()
        : ending.getReason() + ". " + String.join(" ", lacks);
  }

  /** {@code dof} is 0 unless chi-square is to be judged. */
  private List<String> warnings(long dof) {
    List<String> warnings = new ArrayList<>();
    if (survey.unsolved.count() > 0) {
      warnings.add(
          Plural.format(
              "%,d source{s} {has|have} too few observations, and {is|are} left out of the solution (%s); {its row has|their rows have} no parallax or proper motion.",
              survey.unsolved.count(), survey.unsolved));
    }
    long frameSources = survey.count(Sum.FRAME_SOURCES);
    if (survey.count(Sum.PRIMARIES) > 0
        && frameSources < 3
        && run.problem().frame() == Frame.FREE) {
      warnings.add(
          Plural.format(
              "Only %d source{s} {has|have} a say in the frame, so positions and proper motions may be turned; flag more as frame_reference, or none.",
              frameSources));
    }
    double ratio = chi2 / (double) dof;
    if (dof > 0 && ratio > 1.05 + 5 * Math.sqrt(2.0 / (double) dof)) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "chi2/dof is %.3g, so the formal weights do not describe these data, and the errors are understated. For outliers use --scheme hybrid; for an instrumental effect, fit it.",
              ratio));
    }
    return warnings;
  }

  private Map<String, Summary.Global> globals() {
    Map<String, Summary.Global> globals = new LinkedHashMap<>();
    for (Run.Fitted fitted : run.hasCatalogue() ? run.fitted().globals() : List.<Run.Fitted>of()) {
      globals.put(
          fitted.parameter().name(),
          new Summary.Global(fitted.value(), fitted.error(), fitted.truth()));
    }
    return globals;
  }
}
