package org.sphaera.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyCommandTest {
  private static final String STUDY =
      "study case-a1 --scale 0.0002 --set sky.sources=60 --set mission.duration_years=1.2 --set mission.knot_interval_s=600 --set focal_plane.strips=3 ";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int study(String options) {
    Stream<String> words = Stream.of((STUDY + options).split(" "));
    return Main.execute(
        new PrintWriter(out),
        new PrintWriter(err),
        Stream.concat(words, Stream.of("--out", folder.resolve("study").toString()))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--vary mission.basic_angle_deg=60,90,180 | mission.basic_angle_deg cannot be 180",
        "--vary mission.basic_angle_deg=90,20 --vary seed=1,2 | with mission.basic_angle_deg=20, seed=1: at this scale a field is wider",
        "--vary mission.basic_angel_deg=60 | did you mean 'mission.basic_angle_deg'",
        "--vary fit.basic_angle_cos=[2],[1,2] | with fit.basic_angle_cos=[1, 2]",
        "--vary sky.catalogue=absent.csv | absent.csv does not exist",
        "--vary seed | has no values",
        "--vary seed=1,,2 | has an empty value",
        "--vary sky.catalogue=a.csv, | has an empty value",
        "--vary fit.basic_angle_cos=[2],[2,3 | lacks a closing ]",
        "--vary noise.along_scan_uas=100,1e2 | has the value 1e2 twice",
        "--vary seed=1,2 --vary SEED=3 | seed is varied twice",
        "--repeat 0 | --repeat cannot be 0",
        "--vary seed=1,2 --repeat 2000000000 | would have 4,000,000,000 runs"
      })
  void badInputIsRefusedBeforeAnyWork(String options, String message) {
    assertThat(study(options)).isEqualTo(Main.BAD_INPUT);
    assertThat(err.toString()).contains(message).hasLineCount(1);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theExitStatusSaysWhetherEveryRunConverged() throws IOException {
    assertThat(study("--vary solver.max_iterations=100")).as(err.toString()).isEqualTo(Main.DONE);
    assertThat(study("--vary solver.max_iterations=100,3")).isEqualTo(Main.NOT_CONVERGED);
    assertThat(err.toString())
        .contains("Run 2 of 2: solver.max_iterations=3", "not converged after 3 passes")
        .doesNotContain("Run 1 of 2");
    assertThat(Files.readAllLines(folder.resolve("study/study.csv"))).hasSize(3);
    assertThat(folder.resolve("study/report.html"))
        .content()
        .contains("Of 2 runs, 1 converged, 1 did not converge", "the limit of 3 passes");
  }

  @Test
  void aStudyWithoutACatalogueHasFailed() {
    assertThat(study("--set faults.gaps=100 --set faults.gap_days=400")).isEqualTo(Main.FAILED);
    assertThat(err.toString()).contains("no run gave a catalogue");
    assertThat(folder.resolve("study/study.csv")).content().contains(",failed,");
  }
}
