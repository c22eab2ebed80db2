package org.sphaera.study;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.analysis.Survey;
import org.sphaera.driver.Inside;
import org.sphaera.driver.Run;
import org.sphaera.driver.StudyResult.Conclusion;
import org.sphaera.driver.StudyResult.Figures;
import org.sphaera.driver.StudyResult.Global;
import org.sphaera.driver.Summary;

/** Takes from a solved run all that a study needs, before its state is dropped. */
final class RunFigures {

  private RunFigures() {}

  static Conclusion of(Run run) {
    Summary summary = run.summary();
    Survey survey = Inside.survey(run);
    Figures figures =
        new Figures(
            summary.sources(),
            summary.unsolvedSources(),
            summary.passes(),
            summary.seconds().simulate() + summary.seconds().solve(),
            summary.dof() > 0 ? summary.chi2() / (double) summary.dof() : Double.NaN,
            summary.rmsErrorUas(),
            summary.rmsFormalErrorUas(),
            survey.normalised.byName(),
            survey.sum(Survey.Sum.PARALLAX_ERRORS) / survey.sum(Survey.Sum.WITH_ERRORS),
            globals(run),
            summary.byMagnitude());
    return new Conclusion(summary.status(), message(summary), figures);
  }

  private static List<Global> globals(Run run) {
    return Inside.stored(run).fitted().globals().stream()
        .map(
            f ->
                new Global(
                    f.parameter().name(), f.parameter().unit(), f.value(), f.error(), f.truth()))
        .toList();
  }

  private static String message(Summary summary) {
    String reason = summary.converged() ? "" : summary.reason().replaceFirst("\\.?$", ".");
    return Stream.concat(
            Stream.of(reason), summary.warnings().stream().filter(text -> !reason.contains(text)))
        .collect(Collectors.joining(" "))
        .strip();
  }
}
