package org.sphaera.report.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.analysis.SkySurvey;
import org.sphaera.analysis.Snapshots;
import org.sphaera.analysis.Survey;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Healpix;
import org.sphaera.cli.Main;
import org.sphaera.driver.Export;
import org.sphaera.driver.Inside;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.report.Browser;
import org.sphaera.report.ClassNames;
import org.sphaera.report.Report;
import org.sphaera.report.draw.Picture;
import org.sphaera.report.draw.SkyMap;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;

/** Reports of tiny runs, which are made once: read as text, and opened in a browser. */
class ReportTest {
  private static final String NAME = "</title><script>alert(\"x\")</script> & co";
  private static final String STAR = "<img src=x onerror=alert(1)>";
  private static final Scenario TINY =
      ScenarioFiles.parse(
          """
          scale = 0.0005
          focal_plane.strips = 1
          mission.duration_years = 3
          """,
          "test");

  @TempDir private static Path folder;
  private static Run simulated;
  private static Run si;
  private static Run cg;
  private static Run faulty;
  private static Run imported;

  private record Outcome(int status, String out, String err) {}

  @BeforeAll
  static void makeRuns() throws IOException {
    Scenario plain = TINY.with(Keys.SCHEME, Keys.Scheme.CG).with(Keys.TOLERANCE, 1.0);
    try (Sphaera sphaera = new Sphaera()) {
      simulated = sphaera.simulate(plain, folder.resolve("simulated"));
      cg = sphaera.solve(copy(simulated, "cg"), settings -> settings);
      si =
          sphaera.solve(
              copy(simulated, "si"),
              settings -> settings.with(Keys.SCHEME, Keys.Scheme.SI).with(Keys.MAX_ITERATIONS, 20));
      faulty =
          sphaera.run(
              TINY.with(Keys.NAME, NAME)
                  .with(Keys.CATALOGUE, starsWithMarkup().toString())
                  .with(Keys.OUTLIER_RATE, 0.01)
                  .with(Keys.FIT_CALIBRATION, true)
                  .with(Keys.FIT_GAMMA, true)
                  .with(Keys.SCHEME, Keys.Scheme.SI)
                  .with(Keys.WEIGHTING, Keys.Weighting.ROBUST)
                  .with(Keys.MAX_ITERATIONS, 3),
              folder.resolve("faulty"));
      Sphaera.Tables tables =
          new Sphaera.Tables(
              folder.resolve("observations.avro"),
              folder.resolve("start.csv"),
              folder.resolve("attitude.avro"));
      simulated.export(Export.OBSERVATIONS, tables.observations());
      simulated.export(Export.START_CATALOGUE, tables.catalogue());
      simulated.export(Export.ATTITUDE, tables.attitude());
      sphaera.importTables(tables, plain.with(Keys.MAX_ITERATIONS, 3), folder.resolve("imported"));
      imported = sphaera.solve(folder.resolve("imported"), settings -> settings);
    }
  }

  @Test
  void aConvergedSimulationGetsThePapersDiagrams() throws IOException {
    String page = Files.readString(Report.write(cg));
    assertThat(page).contains("Converged in", "from the truth").doesNotContain("NaN µ", "<script");
    assertThat(sections(page))
        .containsExactly(
            "accuracy",
            "frame",
            "patterns",
            "sky",
            "attitude",
            "convergence",
            "truncation",
            "run",
            "settings");
    assertThat(figures(page))
        .contains(
            "errors",
            "updates",
            "truncation-estimate",
            "q",
            "u1-u2",
            "update-quantiles",
            "update-correlation",
            "truncation-map-1",
            "parallax-error-map",
            "normalised-errors",
            "residuals")
        .doesNotContain("errors-by-magnitude")
        .allSatisfy(
            name -> {
              assertThat(cg.directory().resolve("figures/" + name + ".png")).isNotEmptyFile();
            });
    assertThat(cg.directory().resolve("figures/updates.svg")).content().contains("<svg");
  }

  @Test
  void aRunThatIsOnlySimulatedShowsItsSkyAndStartingErrors() throws IOException {
    String page = Files.readString(Report.write(simulated));
    assertThat(page).contains("Not solved yet");
    assertThat(sections(page)).containsExactly("sky", "run", "settings");
    assertThat(figures(page)).containsExactly("parallax-error-map", "source-density-map");
  }

  @Test
  void aRunWithoutTruthShowsNoErrors() throws IOException {
    String page = Files.readString(Report.write(imported));
    assertThat(page).contains("true errors are unknown", "start.csv", "SHA-256");
    assertThat(figures(page))
        .contains("updates", "residuals")
        .doesNotContain("errors", "parallax-error-map", "normalised-errors");
  }

  @Test
  void outliersEffectsAndMagnitudesAppearWhereThereAreAny() throws IOException {
    String page = Files.readString(Report.write(faulty));
    assertThat(page).contains("Not converged: stopped after 3 passes", "Global parameters");
    assertThat(figures(page))
        .contains(
            "outliers",
            "source-excess-noise",
            "attitude-excess-noise",
            "calibration",
            "errors-by-magnitude",
            "normalised-errors-by-magnitude");
    assertThat(page)
        .contains("&lt;/title&gt;&lt;script&gt;", "&lt;img src=x")
        .doesNotContain("<script", STAR);
  }

  @Test
  void theErrorMapHasTheMediansOfTheSources() {
    Map<Integer, List<Double>> cells = new TreeMap<>();
    cg.forEachSource(
        source -> {
          Astrometry truth = source.source().truth();
          cells
              .computeIfAbsent(Healpix.cell(2, truth.ra(), truth.dec()), cell -> new ArrayList<>())
              .add(1000 * (source.astrometry().parallax() - truth.parallax()));
        });
    double[] medians =
        Survey.of(Inside.stored(cg), new SkySurvey.Maps(2, List.of()), false)
            .sky
            .parallaxErrors
            .medians();
    // A cell in which a shard begins has the mean of two medians.
    StoredRun stored = Inside.stored(cg);
    IntStream.range(0, stored.shards())
        .mapToObj(shard -> stored.sources(shard, false).get(0).source().reference())
        .forEach(first -> cells.remove(Healpix.cell(2, first.ra(), first.dec())));
    assertThat(cells).hasSizeGreaterThan(50);
    cells.forEach(
        (cell, errors) -> {
          errors.sort(null);
          double median = (errors.get((errors.size() - 1) / 2) + errors.get(errors.size() / 2)) / 2;
          assertThat(medians[cell]).isCloseTo(median, within(1e-4));
        });
  }

  @Test
  void aComparisonLeadsWithThePatternThatSiKeepsAndCgHasLost() {
    List<Integer> passes = Snapshots.choose(List.of(Inside.stored(si), Inside.stored(cg)));
    Section first = Section.all(Subject.of(List.of(si, cg)), passes).get(0);
    assertThat(first.id()).isEqualTo("comparison");
    SkyMap left = (SkyMap) first.figures().get(0).panels().get(0).picture();
    SkyMap right = (SkyMap) first.figures().get(0).panels().get(1).picture();
    assertThat(left.ramp()).isEqualTo(right.ramp());
    for (double cell : right.cells()) {
      assertThat(Math.abs(cell)).isLessThan(0.1 * left.ramp().upper());
    }
  }

  @Tag("slow")
  @Test
  void aBrowserDecodesTheFiguresOfflineAndShowsMarkupAsText() throws IOException {
    Path page = folder.resolve("both.html");
    assertThat(sphaera("report", faulty.directory(), simulated.directory(), "--to", page).status())
        .isZero();
    try (Browser browser = new Browser()) {
      assertThat(browser.open(page)).isEqualTo(new Browser.Visit(List.of(), List.of()));
      assertThat(
              (List<?>)
                  browser.evaluate(
                      "Promise.all([...document.images].map(i => i.decode().then(() => i.alt && i.naturalWidth)))"))
          .hasSize(
              folder
                  .resolve("both-figures")
                  .toFile()
                  .list((d, name) -> name.endsWith(".png"))
                  .length)
          .hasSizeGreaterThan(15)
          .allMatch(Long.valueOf(Picture.DENSITY * Picture.WIDTH)::equals);
      assertThat(browser.evaluate("document.scripts.length")).isEqualTo(0L);
      assertThat((String) browser.evaluate("document.title")).contains(NAME);
      assertThat((String) browser.evaluate("document.body.innerText")).contains(NAME, STAR);
    }
  }

  @Tag("slow")
  @Test
  void theBrowserCheckCatchesAnErrorAndARequest() throws IOException {
    String address = "http://127.0.0.1:" + Browser.closedPort() + "/figure.png";
    Path page =
        Files.writeString(
            folder.resolve("bad.html"),
            "<script>console.error('planted')</script><img src='" + address + "'>");
    try (Browser browser = new Browser()) {
      Browser.Visit visit = browser.open(page);
      assertThat(visit.consoleErrors()).anyMatch(error -> error.contains("planted"));
      assertThat(visit.requests()).containsExactly(address);
    }
  }

  @Test
  void aSolutionStandsWhenItsReportCannotBeWritten() throws IOException {
    Path obstacle = Files.writeString(si.directory().resolve("figures"), "not a folder");
    Outcome blocked = sphaera("solve", si.directory());
    assertThat(blocked.status()).isEqualTo(si.summary().converged() ? 0 : 3);
    assertThat(blocked.err()).containsOnlyOnce("warning: the results stand");
    assertThat(si.directory().resolve(Report.FILE_NAME)).doesNotExist();

    Files.delete(obstacle);
    assertThat(sphaera("solve", si.directory()).out())
        .contains(si.directory().resolve(Report.FILE_NAME).toString());
    assertThat(si.directory().resolve(Report.FILE_NAME)).isNotEmptyFile();
  }

  @Test
  void refusesToReplaceAFileThatIsNoPage() {
    Outcome outcome =
        sphaera("report", cg.directory(), "--to", cg.directory().resolve("catalogue.csv"));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("ends in .html");
  }

  private static Path copy(Run run, String name) throws IOException {
    Path target = folder.resolve(name);
    try (Stream<Path> files = Files.walk(run.directory())) {
      for (Path file : files.toList()) {
        Files.copy(file, target.resolve(run.directory().relativize(file)));
      }
    }
    return target;
  }

  private static Path starsWithMarkup() throws IOException {
    Random random = new Random(1);
    List<String> lines =
        new ArrayList<>(List.of("name,ra,dec,parallax,pmra,pmdec,phot_g_mean_mag"));
    for (int i = 0; i < 500; i++) {
      double dec = Math.toDegrees(Math.asin(random.nextDouble(-1, 1)));
      lines.add(STAR + i + "," + random.nextDouble(360) + "," + dec + ",5,0,0," + (10 + i % 5));
    }
    return Files.write(folder.resolve("stars.csv"), lines);
  }

  private static Outcome sphaera(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = List.of(arguments).stream().map(Object::toString).toArray(String[]::new);
    int status = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Outcome(status, out.toString(), err.toString());
  }

  private static List<String> sections(String page) {
    return matches("<section id=\"(.+?)\"", page);
  }

  private static List<String> figures(String page) {
    return matches(" id=\"figure-(.+?)\"", page);
  }

  private static List<String> matches(String pattern, String page) {
    return Pattern.compile(pattern).matcher(page).results().map(match -> match.group(1)).toList();
  }

  @Test
  void noPageHoldsTheNameOfAClass() throws IOException {
    assertThat(ClassNames.in("<td>PipelineKernel (exact ones)</td>"))
        .containsExactly("PipelineKernel");
    for (Run run : List.of(cg, faulty, imported)) {
      assertThat(ClassNames.in(Files.readString(Report.write(run)))).isEmpty();
    }
  }
}
