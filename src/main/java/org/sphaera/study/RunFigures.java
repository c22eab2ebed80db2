package org.sphaera.study;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.analysis.ParameterRms;
import org.sphaera.driver.Run;
import org.sphaera.driver.SolvedSource;
import org.sphaera.driver.StudyResult.Conclusion;
import org.sphaera.driver.StudyResult.Figures;
import org.sphaera.driver.StudyResult.Global;
import org.sphaera.driver.Summary;

/** Takes from a solved run all that a study needs, before its state is dropped. */
final class RunFigures {
  private final ParameterRms normalised = new ParameterRms();
  private double parallaxErrorsUas;
  private long sources;

  private RunFigures() {}

  static Conclusion of(Run run) {
    Summary summary = run.summary();
    RunFigures sums = new RunFigures();
    run.forEachSource(sums::add);
    Figures figures =
        new Figures(
            summary.sources(),
            summary.unsolvedSources(),
            summary.passes(),
            summary.seconds().simulate() + summary.seconds().solve(),
            summary.dof() > 0 ? summary.chi2() / (double) summary.dof() : Double.NaN,
            summary.rmsErrorUas(),
            summary.rmsFormalErrorUas(),
            sums.normalised.byName(),
            sums.parallaxErrorsUas / (double) sums.sources,
            globals(run),
            summary.byMagnitude());
    return new Conclusion(summary.status(), message(summary), figures);
  }

  private void add(SolvedSource source) {
    double[] error = source.error();
    if (error != null) {
      sources++;
      parallaxErrorsUas += error[PARALLAX];
      normalised.add(j -> error[j] / source.formalError(j));
    }
  }

  private static List<Global> globals(Run run) {
    return run.fitted().stream()
        .filter(fitted -> fitted.parameter().global())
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
