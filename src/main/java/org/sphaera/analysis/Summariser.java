package org.sphaera.analysis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.driver.Run;
import org.sphaera.driver.SolvedSource;
import org.sphaera.driver.Summary;
import org.sphaera.error.Examples;
import org.sphaera.error.Plural;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.run.Sampler;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.Iteration;
import org.sphaera.scheme.Outcome;
import org.sphaera.store.avro.Commit;
import org.sphaera.store.avro.Ending;
import org.sphaera.store.avro.Origin;
import org.sphaera.weights.OddMotions;

/** Makes a run's {@link Summary}, in one reading of its sources. */
public final class Summariser {
  /** Excess noise with a significance above this is taken to be real. */
  private static final double SIGNIFICANT = 2;

  /** Filled by {@link #summarise}. */
  public final AccuracyBins accuracy = new AccuracyBins();

  private final StoredRun run;
  private final ParameterRms errors = new ParameterRms();
  private final ParameterRms formalErrors = new ParameterRms();
  private final ParameterRms moved = new ParameterRms();
  private final ParameterRms movedFromFits = new ParameterRms();
  private final CoverageCheck coverage = new CoverageCheck();
  public final OddMotions odd = new OddMotions();
  private final Rejections rejections = new Rejections();
  private final @Nullable SharedErrors shared;
  private final Examples unsolved = new Examples();
  private long primaries;
  private long frameSources;

  private long goodMeasurements;
  private double chi2;
  private long injected;
  private long found;
  private long flagged;
  private long binaries;
  private long binariesFound;
  private long withPrior;
  private long conflicts;

  public Summariser(StoredRun run) {
    this.run = run;
    shared = run.hasCatalogue() ? new SharedErrors(run) : null;
  }

  public Summary summarise() {
    Commit commit = run.commit;
    Origin origin = commit.getOrigin();
    Ending ending = commit.getEnding();
    // An unfinished run's files may be pruned at any moment by the driver that is solving it.
    IntStream.range(0, ending == null ? 0 : run.shards()).forEach(this::addShard);
    List<Iteration> passes = run.passes();
    long unknowns =
        passes.isEmpty() ? 0 : commit.getJournal().get(passes.size() - 1).getResult().getUnknowns();
    ResidualFindings findings = new ResidualFindings(run);
    chi2 = findings.chi2().orElse(chi2);

    long dof = run.hasCatalogue() ? DegreesOfFreedom.of(run, goodMeasurements, unknowns) : 0;
    AttitudeSurvey survey = new AttitudeSurvey(run);
    Summary.Attitude attitude = run.hasCatalogue() ? survey.summary(findings.events()) : null;
    boolean weighted = run.hasCatalogue() && run.hasRobustWeights();
    Outcome.Status status = ending == null ? null : Outcome.Status.valueOf(ending.getStatus());
    List<String> lacks = ending == null ? List.of() : coverage.findings(run);
    List<String> notes = notes(commit);
    List<String> warnings = warnings(status == Outcome.Status.CONVERGED && !weighted ? dof : 0);
    if (status == Outcome.Status.CONVERGED) {
      warnings.addAll(findings.warnings(weighted));
    }
    if (run.hasCatalogue()) {
      warnings.addAll(commit.getEnding().getWarnings());
      rejections.warning().ifPresent(warnings::add);
    }
    if (attitude != null && shared != null) {
      double shown = attitude.priorMas() > 0 ? survey.shownErrorUas() : 0;
      AttitudeRemarks.add(attitude, shown, notes, warnings);
      if (status == Outcome.Status.CONVERGED) {
        warnings.addAll(shared.warnings());
        notes.addAll(odd.notes());
        if (origin.getEpochAstrometry()) {
          SingleFitGain.add(run, shown, notes, warnings);
        }
      }
    }
    if (withPrior >= 10 && conflicts > withPrior / 4) {
      warnings.add(
          "%,d of the %,d sources with a prior disagree with it. The prior catalogue's errors may be too small, or its epoch wrong; check its ref_epoch and its _error columns."
              .formatted(conflicts, withPrior));
    }
    (status == Outcome.Status.CONVERGED && !coverage.severe() ? notes : warnings).addAll(lacks);
    return new Summary(
        status == null ? "unfinished" : Key.label(status),
        reason(ending, passes.size(), status == Outcome.Status.CONVERGED ? List.of() : lacks),
        origin.getSources(),
        primaries,
        unsolved.count(),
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
        errors.byName(),
        formalErrors.byName(),
        moved.byName(),
        run.hasTruth() && (weighted || injected > 0)
            ? new Summary.Outliers(injected, found, flagged - found)
            : null,
        binaries > 0 ? new Summary.Binaries(binaries, binariesFound) : null,
        globals(),
        List.copyOf(origin.getLineage()),
        origin.getInputs().stream()
            .map(in -> new Summary.InputFile(in.getRole(), in.getPath(), in.getSha256()))
            .toList(),
        notes,
        warnings,
        movedFromFits.byName(),
        attitude,
        run.hasCatalogue() && run.problem().priors().onSources()
            ? new Summary.Prior(withPrior, origin.getSources() - withPrior, conflicts)
            : null,
        accuracy.bands(),
        shared == null ? null : shared.summary());
  }

  private void addShard(int shard) {
    List<SolvedSource> sources = run.sources(shard, false);
    IntPredicate iterated = run.iterated(shard);
    IntStream.range(0, sources.size()).forEach(i -> add(sources.get(i), iterated.test(i)));
  }

  /** Those that hold whether or not the run has ended. */
  private List<String> notes(Commit commit) {
    List<String> notes = new ArrayList<>(commit.getOrigin().getNotes());
    Sampler.advice(run.problem(), commit).ifPresent(notes::add);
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

  private void add(SolvedSource source, boolean iterated) {
    primaries += source.primary() ? 1 : 0;
    frameSources += source.solved() && source.source().frameTarget() != null ? 1 : 0;
    coverage.add(source);
    Quality quality = source.quality();
    if (quality == null) {
      return;
    } else if (!source.solved()) {
      unsolved.add(source.source().id());
      return;
    }
    rejections.add(source, quality, iterated);
    if (!run.hasTruth()) {
      odd.add(source.source().id(), source.source().magnitude(), quality, false);
    }
    if (shared != null) {
      shared.add(source);
    }
    int bad = quality.badAlongScan() + quality.badAcrossScan();
    if (source.primary()) {
      goodMeasurements += quality.alongScan() + quality.acrossScan() - bad;
      chi2 += quality.chi2AlongScan() + quality.chi2AcrossScan();
    }
    double[] error = source.error();
    if (error != null) {
      errors.add(j -> error[j]);
    }
    Source.SingleFit single = source.source().singleFit();
    if (single != null) {
      double[] distance = single.astrometry().correctionTo(source.astrometry());
      movedFromFits.add(j -> distance[j]);
    }
    withPrior += Double.isNaN(quality.priorChi2()) ? 0 : 1;
    conflicts += quality.priorChi2() > SourcePrior.CONFLICT ? 1 : 0;
    if (source.source().inherited()) {
      moved.add(j -> source.correction()[j]);
    }
    if (source.source().disturbed()) {
      binaries++;
      binariesFound += source.significance() > SIGNIFICANT ? 1 : 0;
    } else {
      formalErrors.add(source::formalError);
      accuracy.add(Differences.of(source, error));
      injected += quality.injected();
      found += quality.found();
      flagged += bad;
    }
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
    if (unsolved.count() > 0) {
      warnings.add(
          Plural.format(
              "%,d source{s} {has|have} too few observations, and {is|are} left out of the solution (%s); {its row has|their rows have} no parallax or proper motion.",
              unsolved.count(), unsolved));
    }
    if (primaries > 0 && frameSources < 3 && run.problem().frame() == Frame.FREE) {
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
    List<Run.Fitted> all = run.hasCatalogue() ? run.fitted() : List.of();
    for (int i : all.isEmpty() ? List.<Integer>of() : run.problem().effects().globals()) {
      Run.Fitted fitted = all.get(i);
      globals.put(
          fitted.parameter().name(),
          new Summary.Global(fitted.value(), fitted.error(), fitted.truth()));
    }
    return globals;
  }
}
