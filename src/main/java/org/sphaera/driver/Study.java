package org.sphaera.driver;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.study.Combination;
import org.sphaera.study.StudyDirectory;
import org.sphaera.study.StudyLoop;
import org.sphaera.study.VariationText;

/**
 * How the result depends on a setting: a run for each combination of some keys' values, and for
 * each draw of the noise. A study is immutable; each method that changes it returns another.
 *
 * <pre>{@code
 * StudyResult result =
 *     Study.of(scenario).vary(Keys.BASIC_ANGLE_DEG, List.of(60.0, 90.0)).repeat(5).run(sphaera, out);
 * }</pre>
 */
@Api
public final class Study {
  /** More runs than this are likelier a slip than a plan. */
  private static final int MAX_RUNS = 10_000;

  private final Scenario scenario;
  private final List<Variation> variations;
  private final int draws;
  private final boolean keepsState;

  /**
   * A key and the values that it takes.
   *
   * @param values of the key's own type
   */
  public record Variation(Key<?> key, List<?> values) {
    /** The value at a place in the list, as study.csv and the report show it. */
    public String label(int place) {
      return VariationText.label(values.get(place));
    }
  }

  /** Hears of the runs, which are counted from 1. The passes go to the {@link Listener}. */
  public interface Progress {
    /** Ignores everything. */
    Progress SILENT = new Progress() {};

    /** Work on a run begins. Runs that an earlier call finished are passed over. */
    default void begins(int number, int runs, String description) {}

    /** That run has ended, in any way. */
    default void ended(StudyResult.Row row) {}
  }

  private Study(Scenario scenario, List<Variation> variations, int draws, boolean keepsState) {
    double runs = draws;
    for (Variation variation : variations) {
      runs *= variation.values().size();
    }
    if (runs > MAX_RUNS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "this study would have %,.0f runs, and the most is %,d; vary fewer values, or lower --repeat",
              runs,
              MAX_RUNS));
    }
    this.scenario = scenario;
    this.variations = variations;
    this.draws = draws;
    this.keepsState = keepsState;
  }

  /** A study of one run. */
  public static Study of(Scenario scenario) {
    return new Study(scenario, List.of(), 1, false);
  }

  /**
   * With one more key varied. Its values replace the scenario's, and the first key turns slowest.
   */
  public <T> Study vary(Key<T> key, List<T> values) {
    return with(VariationText.of(key.name(), values.stream().map(ScenarioFiles::format).toList()));
  }

  /** Likewise from text, as on the command line: {@code "fit.basic_angle_cos=[],[2],[2,3]"}. */
  public Study vary(String assignment) {
    return with(VariationText.parse(assignment));
  }

  /** With so many draws of the noise for each combination. The first is the scenario's own. */
  public Study repeat(int draws) {
    if (draws < 1) {
      throw new BadInputException("--repeat cannot be " + draws + "; give 1 or more");
    }
    return new Study(scenario, variations, draws, keepsState);
  }

  /** With each run left whole, so that {@link Run#open} can read it; else only its results stay. */
  public Study keepingState() {
    return new Study(scenario, variations, draws, true);
  }

  /** The settings that the varied values are put into. */
  public Scenario scenario() {
    return scenario;
  }

  /** The varied keys, in the order in which they were given. */
  public List<Variation> variations() {
    return variations;
  }

  /** The draws of the noise for each combination. */
  public int draws() {
    return draws;
  }

  /** Whether the runs are left whole. */
  public boolean keepsState() {
    return keepsState;
  }

  /**
   * Makes the runs that a folder still lacks, one after another, and writes its study.csv.
   *
   * <p>Every combination is checked first, and one that cannot be run raises a {@link
   * BadInputException}. A run that fails later is a row of the result.
   */
  public StudyResult run(Sphaera sphaera, Path out) {
    return run(sphaera, out, Progress.SILENT);
  }

  /** Likewise, with word of each run. */
  public StudyResult run(Sphaera sphaera, Path out, Progress progress) {
    List<Combination> combinations = Combination.all(this, given -> sphaera.resolve(given, out));
    return new StudyLoop(this, sphaera::runInStudy, new StudyDirectory(out), progress)
        .run(combinations);
  }

  private Study with(Variation variation) {
    if (variations.stream().anyMatch(other -> other.key().equals(variation.key()))) {
      throw new BadInputException(
          variation.key().name() + " is varied twice; give all of its values in one --vary");
    }
    return new Study(
        scenario,
        Stream.concat(variations.stream(), Stream.of(variation)).toList(),
        draws,
        keepsState);
  }
}
