package org.sphaera.report.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.driver.Study;
import org.sphaera.driver.StudyResult;
import org.sphaera.driver.StudyResult.Conclusion;
import org.sphaera.driver.StudyResult.Figures;
import org.sphaera.driver.StudyResult.Global;
import org.sphaera.driver.StudyResult.Row;
import org.sphaera.report.Browser;
import org.sphaera.report.ClassNames;
import org.sphaera.report.StudyReport;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** On made-up rows, so that every figure of the page is known beforehand. */
class StudyReportTest {
  private static final String MARKUP = "<script>alert(1)</script>";

  @TempDir Path folder;

  private static Row row(List<Integer> places, int draw, double errorUas) {
    Map<String, Double> errors =
        Astrometry.NAMES.stream().collect(Collectors.toMap(name -> name, name -> errorUas));
    Global gamma = new Global("gamma", "", 1.001, 0.002, 1);
    Figures figures =
        new Figures(100, 0, 20, 1, 1, errors, errors, errors, 0, List.of(gamma), List.of());
    return new Row(
        places + "-" + draw, places, draw, draw, new Conclusion("converged", "", figures));
  }

  @Test
  void aPointIsTheMeanOfItsDrawsWithItsStandardError() {
    List<Row> rows = Stream.of(1.0, 2.0, 6.0).map(error -> row(List.of(), 1, error)).toList();
    StudyQuantity.Average average = StudyQuantity.PARALLAX_ERROR.over(rows).orElseThrow();
    assertThat(average.value()).isEqualTo(3);
    assertThat(average.error()).isCloseTo(Math.sqrt(7.0 / 3), within(1e-12));
    // These zero points agree, so that the formal errors are all that is known of their mean.
    assertThat(StudyQuantity.ZERO_POINT.over(rows).orElseThrow().error())
        .isCloseTo(Math.sqrt(0.41) / 3, within(1e-12));
  }

  @Tag("slow")
  @Test
  void thePageShowsEachFigureAgainstEachKeyAndKeepsTextAsText() throws IOException {
    Study study =
        Study.of(Scenario.DEFAULTS.with(Keys.NAME, MARKUP))
            .vary("mission.duration_years=10,5")
            .vary(Keys.CATALOGUE, List.of("", MARKUP));
    List<Row> rows =
        List.of(
            row(List.of(0, 0), 1, 5),
            row(List.of(0, 1), 1, 6),
            row(List.of(1, 0), 1, 7),
            new Row("004-001", List.of(1, 1), 1, 1, new Conclusion("failed", MARKUP, null)));
    Path page = StudyReport.write(new StudyResult(study, folder, rows));

    assertThat(folder.resolve("figures/gamma-sky.catalogue.png")).exists();
    assertThat(ClassNames.in(Files.readString(page))).isEmpty();
    try (Browser browser = new Browser()) {
      Browser.Visit visit = browser.open(page);
      assertThat(visit.consoleErrors()).isEmpty();
      assertThat(visit.requests()).isEmpty();
      assertThat(browser.evaluate("document.scripts.length")).isEqualTo(0L);
      assertThat(browser.evaluate("[...document.images].filter(i => i.naturalWidth).length"))
          .isEqualTo(18L);
      assertThat((String) browser.evaluate("document.getElementById('verdict').innerText"))
          .contains(
              "Of 4 runs, 3 converged, 1 failed",
              "from 5 µas, with mission.duration_years=10, sky.catalogue=\"\", to 7 µas");
      assertThat((String) browser.evaluate("document.getElementById('messages').innerText"))
          .contains("004-001", MARKUP);
    }
  }
}
