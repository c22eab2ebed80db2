package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.bench.BareEngine;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;
import org.sphaera.pipeline.Engine;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;
import org.sphaera.table.ReadOptions;

class StudyTest {
  private static final Scenario SCENARIO =
      TinyRuns.TINY
          .with(Keys.SOURCES, 60)
          .with(Keys.DURATION_YEARS, 1.2)
          .with(Keys.KNOT_INTERVAL_S, 600.0)
          .with(Keys.STRIPS, 3)
          .with(Keys.TOLERANCE, 0.01);

  private static final Study STUDY =
      Study.of(SCENARIO).vary("noise.along_scan_uas=100,50").repeat(2);

  @TempDir static Path shared;
  private static StudyResult whole;

  @TempDir Path folder;
  private final List<Integer> begun = new ArrayList<>();

  /** Stands for the end of the process, which nothing catches. */
  private static final class Crash extends Error {
    private static final long serialVersionUID = 1;
  }

  @BeforeAll
  static void runUndisturbed() {
    AtomicInteger engines = new AtomicInteger();
    Supplier<Engine> counted =
        () -> {
          engines.incrementAndGet();
          return new BareEngine();
        };
    whole =
        STUDY.run(
            new Sphaera(counted, Listener.SILENT, ReadOptions.DEFAULT), shared.resolve("whole"));
    assertThat(engines).as("one engine serves all runs").hasValue(1);
  }

  @Test
  void aRowHoldsWhatItsRunsOwnFilesSay() throws IOException {
    List<Map<String, String>> rows = table(whole.directory().resolve("study.csv"));
    assertThat(rows.stream().map(row -> row.get("noise.along_scan_uas") + " " + row.get("draw")))
        .containsExactly("100.0 1", "100.0 2", "50.0 1", "50.0 2");
    for (Map<String, String> row : rows) {
      Path run = whole.directory().resolve("runs").resolve(row.get("run"));
      List<Map<String, String>> catalogue = table(run.resolve("catalogue.csv"));
      List<Map<String, String>> truth = table(run.resolve("truth.csv"));
      double[] means = new double[4];
      for (int i = 0; i < catalogue.size(); i++) {
        double error =
            1000 * (number(catalogue.get(i), "parallax") - number(truth.get(i), "parallax"));
        double formal = 1000 * number(catalogue.get(i), "parallax_error");
        double[] terms = {error, error * error, formal * formal, Math.pow(error / formal, 2)};
        Arrays.setAll(means, j -> means[j] + terms[j] / catalogue.size());
      }
      assertThat(
              Stream.of(
                      "parallax_zero_point_uas",
                      "rms_error_parallax_uas",
                      "rms_formal_error_parallax_uas",
                      "rms_normalised_error_parallax")
                  .mapToDouble(name -> number(row, name))
                  .toArray())
          .containsExactly(
              new double[] {
                means[0], Math.sqrt(means[1]), Math.sqrt(means[2]), Math.sqrt(means[3])
              },
              within(1e-6));
      assertThat(row).containsEntry("status", "converged").containsEntry("sources", "60");
      assertThat(number(row, "passes")).isEqualTo(table(run.resolve("iterations.csv")).size());
      try (Stream<Path> left = Files.list(run)) {
        assertThat(left).noneMatch(Files::isDirectory);
      }
    }
  }

  @Test
  void drawsShareTheSkyAndCanBeMadeAgainAlone() throws IOException {
    Row first = whole.rows().get(0);
    Row second = whole.rows().get(1);
    assertThat(whole.directory(first).resolve("truth.csv"))
        .hasSameTextualContentAs(whole.directory(second).resolve("truth.csv"));
    assertThat(TinyRuns.catalogue(whole.directory(first)))
        .isNotEqualTo(TinyRuns.catalogue(whole.directory(second)))
        .isEqualTo(
            TinyRuns.catalogue(TinyRuns.quick().run(SCENARIO, folder.resolve("1")).directory()));
    TinyRuns.quick().run(SCENARIO.with(Keys.NOISE_SEED, second.noiseSeed()), folder.resolve("2"));
    assertThat(TinyRuns.catalogue(folder.resolve("2")))
        .isEqualTo(TinyRuns.catalogue(whole.directory(second)));
  }

  @Test
  void interruptedAgainAndAgainItGivesTheSameTable() throws IOException {
    AtomicInteger passes = new AtomicInteger();
    Sphaera crashing =
        TinyRuns.quick(
            new Listener() {
              @Override
              public void iteration(Iteration iteration, double seconds) {
                if (passes.incrementAndGet() % 4 == 0) {
                  throw new Crash();
                }
              }
            });
    int crashes = 0;
    while (catchThrowableOfType(Crash.class, () -> STUDY.run(crashing, folder)) != null) {
      crashes++;
    }
    assertThat(crashes).isGreaterThan(2);
    assertThat(withoutTimes(folder)).isEqualTo(withoutTimes(whole.directory()));
  }

  @Test
  void itGrowsWithoutRepeatingWorkAndMendsWhatWasLost() throws IOException {
    run(Study.of(SCENARIO).vary(Keys.NOISE_AL_UAS, List.of(100.0)));
    run(STUDY);
    assertThat(begun).containsExactly(2, 3, 4);
    Files.writeString(folder.resolve("runs/001-002/result.json"), "{\"format\": 1");
    Files.delete(folder.resolve("runs/002-001/catalogue.csv"));
    run(STUDY);
    assertThat(begun).containsExactly(2, 3);
    assertThat(withoutTimes(folder)).isEqualTo(withoutTimes(whole.directory()));
  }

  @Test
  void stateIsKeptOnRequestAndThenNeverDropped() {
    Study one = Study.of(SCENARIO);
    run(one);
    run(one.keepingState());
    assertThat(begun).containsExactly(1);
    StudyResult result = run(one);
    assertThat(begun).isEmpty();
    assertThat(Run.open(result.directory(result.rows().get(0))).summary().converged()).isTrue();
  }

  @Test
  void aFailedRunIsARowAndIsTriedAgainIfTheFaultMayHavePassed() throws IOException {
    AtomicInteger starts = new AtomicInteger();
    Supplier<Engine> flaky =
        () -> {
          if (starts.incrementAndGet() == 1) {
            throw new RunFailedException("the cluster is gone");
          }
          return new BareEngine();
        };
    Study study = Study.of(SCENARIO).vary("noise.along_scan_uas=100").repeat(2);
    study.run(new Sphaera(flaky, Listener.SILENT, ReadOptions.DEFAULT), folder);
    List<Map<String, String>> rows = table(folder.resolve("study.csv"));
    assertThat(rows.stream().map(row -> row.get("status"))).containsExactly("failed", "converged");
    assertThat(rows.get(0))
        .containsEntry("message", "the cluster is gone")
        .containsEntry("passes", "");

    run(study);
    assertThat(begun).containsExactly(1);
    assertThat(withoutTimes(folder)).isEqualTo(withoutTimes(whole.directory()).subList(0, 2));
  }

  @Test
  void listsCanBeVariedAndGlobalsGetColumns() throws IOException {
    run(
        Study.of(
                SCENARIO.with(Keys.NOISE_ADDED, false).with(Keys.INJECT_SIN_MAS, List.of(0.0, 0.5)))
            .vary("fit.basic_angle_sin=[], [2, 3]"));
    List<Map<String, String>> rows = table(folder.resolve("study.csv"));
    assertThat(rows.get(0)).containsEntry("basic_angle_s2", "");
    assertThat(rows.get(1))
        .containsEntry("fit.basic_angle_sin", "[2, 3]")
        .containsEntry("basic_angle_s2_true", "0.5");
    assertThat(number(rows.get(1), "basic_angle_s2")).isCloseTo(0.5, within(1e-4));
    assertThat(number(rows.get(1), "basic_angle_s2_error")).isPositive();
    assertThat(number(rows.get(1), "rms_error_parallax_uas")).isLessThan(0.1);
    assertThat(number(rows.get(0), "rms_error_parallax_uas")).isGreaterThan(10);
  }

  @Test
  void anotherStudyOrOtherFilesAreLeftAlone() throws IOException {
    String before = Files.readString(whole.directory().resolve("study.csv"));
    assertThatThrownBy(
            () ->
                Study.of(SCENARIO)
                    .vary("noise.along_scan_uas=100,70")
                    .run(TinyRuns.quick(), whole.directory()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("combination 2 differs in noise.along_scan_uas");
    assertThat(whole.directory().resolve("study.csv")).hasContent(before);
    assertThatThrownBy(() -> STUDY.run(TinyRuns.quick(), shared))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("holds other files");
  }

  @Test
  void filesCanBeVariedAndAChangedOneIsNoticed(@TempDir Path inputs) throws IOException {
    Path gaps = Files.writeString(inputs.resolve("a,b.csv"), "start,end\n2457080.5,2457140.5\n");
    Study study = Study.of(SCENARIO).vary("mission.gaps_file=\"\",\"" + gaps + "\"");
    List<Row> rows = run(study).rows();
    assertThat(rows.get(1).conclusion().figures().rmsFormalErrorUas().get("parallax"))
        .isGreaterThan(rows.get(0).conclusion().figures().rmsFormalErrorUas().get("parallax"));
    Files.writeString(gaps, "start,end\n2457080.5,2457110.5\n");
    assertThatThrownBy(() -> run(study)).hasMessageContaining("combination 2 differs in its input");
  }

  private StudyResult run(Study study) {
    begun.clear();
    return study.run(
        TinyRuns.quick(),
        folder,
        new Study.Progress() {
          @Override
          public void begins(int number, int runs, String description) {
            begun.add(number);
          }
        });
  }

  private static List<Map<String, String>> withoutTimes(Path study) throws IOException {
    List<Map<String, String>> rows = table(study.resolve("study.csv"));
    rows.forEach(row -> row.remove("seconds"));
    return rows;
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static List<Map<String, String>> table(Path file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream()
            .map(line -> line.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1))
            .toList();
    List<Map<String, String>> rows = new ArrayList<>();
    for (String[] cells : lines.subList(1, lines.size())) {
      Map<String, String> row = new HashMap<>();
      for (int i = 0; i < cells.length; i++) {
        row.put(lines.get(0)[i], cells[i].replace("\"", ""));
      }
      rows.add(row);
    }
    return rows;
  }
}
