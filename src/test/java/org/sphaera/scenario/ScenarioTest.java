package org.sphaera.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.error.BadInputException;

class ScenarioTest {
  @TempDir Path folder;

  @Test
  void everyReadyMadeScenarioSurvivesBeingWritten() {
    for (String name : ScenarioFiles.READY_MADE) {
      Scenario scenario = Scenario.load(name).with(Keys.NAME, "a \"b\"\\ <c>\n\u00e9");
      scenario.checkConsistent();
      assertThat(ScenarioFiles.parse(ScenarioFiles.toToml(scenario), name).differences(scenario))
          .isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "scael,scale",
    "solver.tolerence,solver.tolerance",
    "tolerance,solver.tolerance",
    "noise.outlier_rate,faults.outlier_rate",
    "duration,mission.duration_years"
  })
  void anUnknownKeyGetsTheNearest(String typed, String meant) {
    assertThatThrownBy(() -> Scenario.DEFAULTS.with(typed, "1"))
        .hasMessageContaining("did you mean '" + meant + "'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "scale;0",
        "scale;nan",
        "scale;0,5",
        "seed;1.5",
        "solver.scheme;newton",
        "focal_plane.rows;2.5",
        "fit.gamma;2",
        "fit.basic_angle_cos;[0]"
      })
  void anImpossibleValueIsRefusedWithWhatIsAllowed(String key, String value) {
    assertThatThrownBy(() -> Scenario.DEFAULTS.with(key, value))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(key, "give ");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-8,false"})
  void encodingLineEndsAndLetterCaseDoNotMatter(String encoding, boolean marked)
      throws IOException {
    String text =
        (marked ? "\uFEFF" : "")
            + "Name = \"\u00e9t\u00e9\"\r\nSCALE = 0.02\r\n[Solver]\r\nKernel = \"Gauss_Seidel\"\r\n[sky]\r\ncatalogue = \"stars.csv\"";
    Scenario scenario =
        Scenario.load(
            Files.writeString(folder.resolve("s.toml"), text, Charset.forName(encoding))
                .toString());
    assertThat(scenario.differences(Scenario.DEFAULTS).stream().<Object>map(scenario::get))
        .containsExactly(
            "\u00e9t\u00e9",
            0.02,
            folder.resolve("stars.csv").toString(),
            Keys.KernelType.GAUSS_SEIDEL);
  }

  @ParameterizedTest
  @CsvSource({
    "noise.along_scan_uas,1e7",
    "mission.spin_arcsec_s,10",
    "focal_plane.offset_arcsec,3600"
  })
  void whatTheSimulatorCannotFollowIsRefused(String key, String value) {
    assertThatThrownBy(
            () -> Scenario.DEFAULTS.with(Keys.SCALE, 2e-4).with(key, value).checkConsistent())
        .isInstanceOf(BadInputException.class);
  }

  /** With -Dsphaera.rewriteDocs=true this writes the table instead. */
  @Test
  void theManualListsEveryKeyAsTheCodeHasIt() throws IOException {
    String heading = "| key | default | values | meaning |\n| --- | --- | --- | --- |\n";
    String table =
        Keys.all().stream()
            .map(
                key ->
                    "| `%s` | `%s` | %s | %s |\n"
                        .formatted(
                            key.name(),
                            ScenarioFiles.format(key.fallback()),
                            key.allowed(),
                            key.help()))
            .collect(Collectors.joining("", heading, ""));
    Path page = Path.of("docs", "scenarios.md");
    String text = Files.readString(page);
    if (Boolean.getBoolean("sphaera.rewriteDocs")) {
      Files.writeString(page, text.substring(0, text.indexOf(heading)) + table);
    }
    assertThat(Files.readString(page)).endsWith(table);
  }

  @ParameterizedTest
  @CsvSource({"windows-1252,2", "UTF-16LE,1"})
  void anotherEncodingIsRefusedWithItsLine(String encoding, int line) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("s.toml"),
            "scale = 0.02\nname = \"\u00e9t\u00e9\"\n",
            Charset.forName(encoding));

    assertThatThrownBy(() -> Scenario.load(file.toString()))
        .hasMessageContainingAll("line " + line, "UTF-8");
  }
}
