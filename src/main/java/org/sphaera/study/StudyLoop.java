package org.sphaera.study;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.driver.Run;
import org.sphaera.driver.Study;
import org.sphaera.driver.StudyResult;
import org.sphaera.driver.StudyResult.Conclusion;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.run.RunDirectory;

/**
 * Makes the runs that a study's folder lacks, one after another, and keeps its table up to date.
 */
public record StudyLoop(
    Study study,
    BiFunction<Scenario, Path, Run> runner,
    StudyDirectory directory,
    Study.Progress progress) {

  /** One run to be made. */
  private record Draw(Combination combination, int number, long noiseSeed) {
    String name() {
      return String.format(Locale.ROOT, "%03d-%03d", combination.number(), number);
    }

    Scenario scenario() {
      return number == 1
          ? combination.scenario()
          : combination.scenario().with(Keys.NOISE_SEED, noiseSeed);
    }

    Row row(Conclusion conclusion) {
      return new Row(name(), combination.places(), number, noiseSeed, conclusion);
    }
  }

  public StudyResult run(List<Combination> combinations) {
    RunDirectory.Lock lock = directory.claim(combinations);
    try (lock) {
      List<Draw> draws = combinations.stream().flatMap(this::draws).toList();

      Map<Integer, Row> rows = new TreeMap<>();
      for (int i = 0; i < draws.size(); i++) {
        Optional<Conclusion> done = directory.done(draws.get(i).name(), study.keepsState());
        if (done.isPresent()) {
          rows.put(i, draws.get(i).row(done.get()));
        }
      }
      for (int i = 0; i < draws.size(); i++) {
        if (!rows.containsKey(i)) {
          Draw draw = draws.get(i);
          directory.begin(draw.combination());
          progress.begins(i + 1, draws.size(), describe(draw));
          Row row = draw.row(attempt(draw));
          rows.put(i, row);
          tabulate(rows);
          progress.ended(row);
        }
      }
      return tabulate(rows);
    }
  }

  private Stream<Draw> draws(Combination combination) {
    long[] seeds = combination.noiseSeeds(study.draws());
    return IntStream.range(0, seeds.length).mapToObj(i -> new Draw(combination, i + 1, seeds[i]));
  }

  private String describe(Draw draw) {
    String values = VariationText.describe(study.variations(), draw.combination().places());
    return values.isEmpty() || study.draws() > 1
        ? values + (values.isEmpty() ? "" : ", ") + "draw " + draw.number()
        : values;
  }

  private Conclusion attempt(Draw draw) {
    Path folder = StudyDirectory.runFolder(directory.root(), draw.name());
    Conclusion conclusion;
    try {
      conclusion = RunFigures.of(runner.apply(draw.scenario(), folder));
    } catch (RuntimeException e) {
      if (Thread.currentThread().isInterrupted()) {
        throw e;
      }
      conclusion = new Conclusion("failed", explain(e), null);
      // A full disk or a lost cluster may be mended, so such a run stays open for the next call.
      if (!StoredRun.hasFailed(folder)) {
        return conclusion;
      }
    }
    directory.finish(draw.name(), conclusion, study.keepsState());
    return conclusion;
  }

  private static String explain(RuntimeException e) {
    return e instanceof RunFailedException
            || e instanceof BadInputException
            || e instanceof DamagedFileException
        ? String.valueOf(e.getMessage())
        : "internal error (" + e + "); 'run' with this run's scenario shows its trace";
  }

  private StudyResult tabulate(Map<Integer, Row> rows) {
    StudyResult result = new StudyResult(study, directory.root(), List.copyOf(rows.values()));
    StudyTable.write(result);
    return result;
  }
}
