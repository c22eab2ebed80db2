package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.TinyRuns;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;

class DeclaredEffectsTest {
  private static final Scenario COLOURED =
      TinyRuns.BRIEF
          .with(Keys.STRIPS, 3)
          .with(ColumnKeys.NU_EFF_MIN, 1.25)
          .with(ColumnKeys.NU_EFF_MAX, 1.85)
          .with(Keys.TOLERANCE, 1e-3);

  /** The colour and a curve in it correlate at 0.95, in cells that overlap. */
  private static final Scenario OVERLAPPING =
      with(
          COLOURED,
          """
      [effects.colour]
      terms = ["nu_eff - 1.55", "(nu_eff - 1.55) * tau"]
      per = ["field", "strip"]
      granule_days = 365
      inject = [1.5, 0]
      inject_rms = [0.5, 0.1]
      [effects.curve]
      terms = ["nu_eff - 1.55 + 2.2 * ((nu_eff - 1.55)^2 - 0.03)", "1"]
      per = ["strip"]
      inject_rms = [0.5, 0.2]
      prior = 0.01
      [effects.pixel]
      terms = ["cos(2 * pi * sub_pixel_coord)", "sub_pixel_coord - 0.5"]
      inject = [0.2, 0.1]
      """);

  @TempDir static Path shared;
  private static Run solved;
  private static DenseSystem dense;
  @TempDir Path folder;

  private static Scenario with(Scenario base, String toml) {
    return ScenarioFiles.parse(ScenarioFiles.toToml(base) + toml, "the test");
  }

  @BeforeAll
  static void solve() throws IOException {
    solved = TinyRuns.quick().run(OVERLAPPING.with(Keys.TOLERANCE, 1e-4), shared.resolve("run"));
    dense = new DenseSystem(solved, shared.resolve("system"));
  }

  @Test
  void overlappingEffectsAgreeWithADenseSolve() {
    double[] x =
        TinyRuns.sources(solved).stream()
            .mapToDouble(source -> source.source().nuEff() - 1.55)
            .toArray();
    DoubleUnaryOperator curve = v -> v + 2.2 * (v * v - 0.03);
    double product = Arrays.stream(x).map(v -> v * curve.applyAsDouble(v)).sum();
    assertThat(
            product
                / Math.sqrt(
                    Arrays.stream(x).map(v -> v * v).sum()
                        * Arrays.stream(x).map(curve).map(v -> v * v).sum()))
        .isCloseTo(0.95, within(0.02));

    solved.forEachSource(
        source ->
            assertThat(dense.correction(source.source().id(), "parallax"))
                .isCloseTo(0, within(1e-3)));
    assertThat(solved.fitted())
        .hasSize(24 + 6 + 2)
        .allSatisfy(
            fitted -> {
              String name = fitted.parameter().name();
              assertThat(dense.correction("", name)).as(name).isCloseTo(0, within(2e-3));
              assertThat(1000 * fitted.error() / dense.standardError(name))
                  .as(name)
                  .isCloseTo(1, within(fitted.parameter().global() ? 0.01 : 0.05));
            });
  }

  @ParameterizedTest
  @CsvSource({"SI, GAUSS_SEIDEL", "SI, JACOBI", "CG, SYMMETRIC_GAUSS_SEIDEL", "CG, JACOBI"})
  @Tag("slow")
  void everySchemeAndKernelFindsThatSolution(Keys.Scheme scheme, Keys.KernelType kernel) {
    Run run =
        TinyRuns.quick()
            .run(
                OVERLAPPING
                    .with(Keys.SCHEME, scheme)
                    .with(Keys.KERNEL, kernel)
                    .with(Keys.TOLERANCE, 0.01),
                folder);
    assertThat(run.summary().converged()).isTrue();
    assertThat(TinyRuns.parallaxDifference(run, solved)).isLessThan(0.01);
  }

  @Test
  @Tag("slow")
  void beamGivesTheSameBitsAfterAStop() throws IOException {
    try (Sphaera beam = TinyRuns.checked(2)) {
      beam.run(OVERLAPPING.with(Keys.MAX_ITERATIONS, 5), folder);
    }
    TinyRuns.quick().run(OVERLAPPING.with(Keys.TOLERANCE, 1e-4), folder);
    assertThat(folder.resolve("calibration.csv"))
        .hasSameTextualContentAs(solved.directory().resolve("calibration.csv"));
    assertThat(Files.readAllLines(folder.resolve("calibration.csv")).subList(0, 2))
        .satisfiesExactly(
            header ->
                assertThat(header)
                    .isEqualTo("name,unit,value,error,true,effect,term,granule,field,strip"),
            row -> assertThat(row).endsWith(",colour,1,1,P,1"));
  }

  @Test
  void theBuiltInBasicAngleCanBeDeclaredAndSoCanAMeasuredOne() throws IOException {
    Scenario wobbling = COLOURED.with(Keys.INJECT_COS_MAS, List.of(0.0, 0.5));
    Path table = Files.writeString(folder.resolve("bam.csv"), "Year;BAM\n2018;4\n2014;0\n");
    Run builtIn =
        TinyRuns.quick()
            .run(
                with(
                    wobbling.with(Keys.FIT_COS, List.of(2)),
                    "[effects.drift]\nterms = ['field * (years + 2)']"),
                folder.resolve("built-in"));
    Run declared =
        TinyRuns.quick()
            .run(
                with(
                        wobbling,
                        "[effects.angle]\nterms = ['-field / 2 * cos(2 * spin_phase)', 'field * bam']")
                    .with("series.bam", table.toString()),
                folder.resolve("declared"));

    assertThat(TinyRuns.parallaxDifference(builtIn, declared)).isLessThan(3e-3);
    assertThat(declared.summary().globals().get("angle_term1").value())
        .isCloseTo(builtIn.summary().globals().get("basic_angle_c2").value(), within(1e-5));
    assertThat(declared.summary().globals().get("angle_term2").value())
        .isCloseTo(builtIn.summary().globals().get("drift_term1").value(), within(1e-6));
  }

  @Test
  @Tag("slow")
  void theLoopLeadsFromAWarningToAMendedSolution() {
    Scenario unknown =
        Scenario.load("examples/colour.toml").with(Keys.SCALE, 1e-3).with(Keys.DURATION_YEARS, 2.0);
    Run first = TinyRuns.quick().run(unknown, folder.resolve("first"));
    assertThat(first.summary().warnings())
        .filteredOn(text -> text.contains("have a pattern"))
        .singleElement()
        .asString()
        .contains("by colour", "[effects.colour]");

    Run mended =
        TinyRuns.quick()
            .reprocess(
                first.directory(),
                new Sphaera.Changes(
                    null, null, null, null, s -> s.with("effects.colour.fit", "true")),
                folder.resolve("mended"));
    assertThat(mended.summary().warnings()).isEmpty();
    assertThat(
            Math.sqrt(
                mended.fitted().stream()
                    .mapToDouble(f -> Math.pow((f.value() - f.truth()) / f.error(), 2))
                    .average()
                    .orElseThrow()))
        .isBetween(0.5, 1.6);
  }

  @Test
  void columnsTravelThroughTablesAndMakeCells() throws IOException {
    Scenario classes =
        with(
            COLOURED.with(Keys.MAGNITUDE_MIN, 11.0).with(Keys.MAGNITUDE_MAX, 18.0),
            """
        [effects.window]
        terms = ["sub_pixel_coord - 0.5"]
        per = ["G_Class"]
        inject_rms = [1]
        """);
    Run first = TinyRuns.quick().run(classes, folder.resolve("first"));
    Sphaera.Tables tables =
        new Sphaera.Tables(
            folder.resolve("rows.csv"),
            folder.resolve("start.fits"),
            folder.resolve("attitude.avro"));
    first.export(Export.OBSERVATIONS, tables.observations());
    first.export(Export.START_CATALOGUE, tables.catalogue());
    first.export(Export.ATTITUDE, tables.attitude());
    TinyRuns.quick().importTables(tables, classes, folder.resolve("second"));
    Run second = TinyRuns.quick().solve(folder.resolve("second"), s -> s);

    assertThat(second.fitted().stream().map(f -> f.place().cell().get("g_class")))
        .containsExactly("0", "1", "2");
    IntStream.range(0, 3)
        .forEach(
            i ->
                assertThat(second.fitted().get(i).value())
                    .isCloseTo(first.fitted().get(i).value(), within(1e-5)));
    assertThat(TinyRuns.sources(second)).allMatch(source -> source.source().nuEff() > 1.25);

    List<String> lines = new ArrayList<>(Files.readAllLines(tables.observations()));
    lines.set(1, lines.get(1).replaceFirst("[^,]*$", ""));
    lines.set(2, lines.get(2).replaceFirst("[^,]*$", ""));
    Files.write(tables.observations(), lines);
    assertThatThrownBy(
            () -> TinyRuns.quick().importTables(tables, classes, folder.resolve("third")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("effects.window, term 1", "sub_pixel_coord has no value");
    assertThat(folder.resolve("third")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "terms = ['colour'] | no column of the catalogue",
        "terms = ['log(nu_eff - 1.5)'] | it gives NaN",
        "terms = ['sin(spin_phase)'] | a turn of the satellite",
        "terms = ['g_mag'] | a turn of the satellite",
        "terms = ['g_mag - 13'] | zero for every measurement",
        "terms = ['nu_eff * parallax_factor'] | parallax",
        "terms = ['nu_eff - 1.5', '3 - 2 * nu_eff'] | cannot be told from effects.odd, term 1",
        "terms = ['nu_eff'];per = ['g_mag'] | a column of whole numbers",
        "terms = ['nu_eff'];inject = [1, 2] | 2 values for 1 terms",
        "term = ['nu_eff'] | did you mean 'effects.odd.terms'",
        "fit = true | --plugin"
      })
  void aModelThatCannotBeSolvedIsRefusedBeforehand(String lines, String message) {
    assertThatThrownBy(
            () ->
                TinyRuns.quick()
                    .run(
                        with(
                            COLOURED.with(Keys.STRIPS, 10),
                            "[effects.odd]\n" + lines.replace(';', '\n')),
                        folder.resolve("run")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("effects.odd", message);
    assertThat(folder.resolve("run")).doesNotExist();
  }
}
