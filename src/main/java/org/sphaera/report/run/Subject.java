package org.sphaera.report.run;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sphaera.analysis.SkySurvey;
import org.sphaera.analysis.Survey;
import org.sphaera.comparison.Comparison;
import org.sphaera.driver.Inside;
import org.sphaera.driver.Run;
import org.sphaera.driver.Summary;
import org.sphaera.run.FittedEffects;
import org.sphaera.scenario.Keys;
import org.sphaera.scheme.Iteration;

/**
 * A run as the page shows it.
 *
 * @param letter A or B in a comparison, and otherwise empty
 * @param comparison if it has a catalogue
 * @param effects likewise
 */
public record Subject(
    Run run,
    String letter,
    List<Iteration> iterations,
    SkySurvey survey,
    Optional<Comparison> comparison,
    Optional<FittedEffects> effects,
    List<Run.Misfit> misfits) {
  private static final int CANDIDATES = 50;

  /** Reads the runs on the same cells, and at the same passes. */
  public static List<Subject> of(List<Run> runs) {
    List<SkySurvey.Maps> maps = SkySurvey.Maps.of(runs.stream().map(Inside::stored).toList());
    return IntStream.range(0, runs.size())
        .mapToObj(
            i -> {
              Run run = runs.get(i);
              Survey own = Inside.survey(run);
              return new Subject(
                  run,
                  runs.size() == 1 ? "" : Character.toString('A' + i),
                  run.passes().stream().map(Run.Pass::iteration).toList(),
                  (own.maps().equals(maps.get(i))
                          ? own
                          : Survey.of(Inside.stored(run), maps.get(i), false))
                      .sky,
                  run.hasCatalogue() ? Optional.of(run.comparison()) : Optional.empty(),
                  run.hasCatalogue() ? Optional.of(Inside.stored(run).fitted()) : Optional.empty(),
                  run.misfits(CANDIDATES));
            })
        .toList();
  }

  Summary summary() {
    return run.summary();
  }

  String name() {
    return run.scenario().get(Keys.NAME);
  }

  /** Short enough for the corner of a figure, and free of the user's text. */
  String label() {
    Keys.Scheme scheme = run.scenario().get(Keys.SCHEME);
    String name = scheme == Keys.Scheme.HYBRID ? "Hybrid" : scheme.name();
    return letter.isEmpty() ? name : letter + ": " + name;
  }

  /** A title that, in a comparison, says whose it is. */
  String titled(String title) {
    return letter.isEmpty() ? title : label() + " · " + title;
  }

  /** Some of the catalogue's fitted parameters; none without a catalogue. */
  List<Run.Fitted> fitted(Function<FittedEffects, List<Run.Fitted>> some) {
    return effects.map(some).orElse(List.of());
  }
}
