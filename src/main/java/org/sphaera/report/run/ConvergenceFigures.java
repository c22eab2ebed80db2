package org.sphaera.report.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sphaera.kernel.pass.PassResult;
import org.sphaera.report.draw.Axis;
import org.sphaera.report.draw.Numbers;
import org.sphaera.report.draw.Series;
import org.sphaera.report.draw.Series.Style;
import org.sphaera.report.run.Figure.Heading;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.Iteration;

/** The paper's convergence plots, and the criteria of its section 4.4. */
final class ConvergenceFigures {
  /** The five parameters as figures name them. */
  static final List<String> SYMBOLS = List.of("α*", "δ", "ϖ", "μα*", "μδ");

  private static final Heading ERRORS =
      new Heading(
          "errors",
          "RMS errors",
          "The solution minus the truth. The curves level off at the noise, long before the iteration has converged. The shading tells simple iteration (SI) from conjugate gradients (CG).");
  private static final Heading UPDATES =
      new Heading(
          "updates",
          "RMS updates",
          "How far each pass moves the sources. A straight line is geometric convergence; steeper is faster. Passes inside CG that take no step are left out.");
  private static final Heading ESTIMATE =
      new Heading(
          "truncation-estimate",
          "Estimated truncation error",
          "The solver's own estimate of the RMS distance between its parallaxes and the exact solution.");
  private static final Heading Q =
      new Heading(
          "q",
          "Sum of squares",
          "Q sums the squared weighted residuals, and settles near the degrees of freedom. It can jump where weights change, or where an exact pass follows cheap ones.");
  private static final Heading U =
      new Heading(
          "u1-u2",
          "U1 and U2",
          "Two measures of the update in units of the statistical errors. Far below 1, further passes change nothing of significance.");
  private static final Heading QUANTILES =
      new Heading(
          "update-quantiles",
          "Quantiles of the parallax updates",
          "Parallel curves mean that all sources converge together; a top curve that lags means that a few do not.");
  private static final Heading CORRELATION =
      new Heading(
          "update-correlation",
          "Correlation of successive updates",
          "R_k near 1 means that pass after pass creeps the same way. It settles below zero once only rounding noise is left.");

  private ConvergenceFigures() {}

  static List<Figure> of(List<Subject> subjects) {
    List<String> levels =
        PassResult.QUANTILES.stream().map(q -> Numbers.digits(100 * q, 6) + "%").toList();
    return List.of(
        ERRORS.overPasses(
            subjects,
            Axis.log("RMS error (µas, µas/yr)"),
            s ->
                s.run().hasTruth()
                    ? curves(SYMBOLS, s.iterations(), Iteration::errorRms)
                    : List.of()),
        UPDATES.overPasses(
            subjects,
            Axis.log("RMS update (µas, µas/yr)"),
            s -> curves(SYMBOLS, steps(s), Iteration::updateRms)),
        ESTIMATE.overPasses(
            subjects, Axis.log("RMS in parallax (µas)"), ConvergenceFigures::estimate),
        Q.overPasses(
            subjects,
            Axis.log("Q (dimensionless)"),
            s ->
                List.of(
                    curve("Q", s.iterations(), Iteration::q),
                    level("degrees of freedom", s, (double) s.summary().dof()))),
        U.overPasses(
            subjects,
            Axis.log("Update (standard errors)"),
            s ->
                List.of(
                    curve("U1", s.iterations(), Iteration::u1),
                    curve("U2", steps(s), Iteration::u2))),
        QUANTILES.overPasses(
            subjects,
            Axis.log("Absolute update (µas)"),
            s -> curves(levels, steps(s), Iteration::updateQuantiles)),
        CORRELATION.overPasses(
            subjects,
            Axis.linear("R_k (dimensionless)"),
            s -> List.of(curve("R_k", steps(s), Iteration::correlation))));
  }

  /** The passes that moved the solution. An exact pass inside CG only renews the residuals. */
  private static List<Iteration> steps(Subject subject) {
    return subject.iterations().stream()
        .filter(pass -> pass.phase() == Iteration.Phase.SI || !Double.isNaN(pass.alpha()))
        .toList();
  }

  private static List<Series> estimate(Subject subject) {
    List<Series> series = new ArrayList<>();
    series.add(curve("estimate", subject.iterations(), Iteration::truncationUas));
    double tolerance = subject.run().tolerance();
    if (subject.run().scenario().get(Keys.STOP) == Keys.Stop.TRUNCATION && tolerance > 0) {
      series.add(level("tolerance", subject, tolerance));
    }
    return series;
  }

  private static List<Series> curves(
      List<String> names, List<Iteration> passes, Function<Iteration, double[]> values) {
    return IntStream.range(0, names.size())
        .mapToObj(j -> curve(names.get(j), passes, pass -> values.apply(pass)[j]))
        .toList();
  }

  private static Series curve(
      String name, List<Iteration> passes, ToDoubleFunction<Iteration> value) {
    return new Series(
        name,
        Style.LINE,
        passes.stream().mapToDouble(Iteration::pass).toArray(),
        passes.stream().mapToDouble(value).toArray());
  }

  private static Series level(String name, Subject subject, double value) {
    double[] ends = {0.5, subject.iterations().size()};
    return new Series(name, Style.GUIDE, ends, new double[] {value, value});
  }
}
