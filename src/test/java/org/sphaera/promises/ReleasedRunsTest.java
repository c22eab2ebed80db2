package org.sphaera.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.driver.Export;
import org.sphaera.driver.Listener;
import org.sphaera.driver.Run;
import org.sphaera.driver.SolvedSource;
import org.sphaera.driver.Sphaera;
import org.sphaera.report.Report;
import org.sphaera.scenario.Keys;

/**
 * A run directory that a release wrote opens, whole, in every later one.
 *
 * <p>What is only read must be exact. What is solved further must reach the release's answer to a
 * small share of its formal errors, because the solver may take another way there.
 */
class ReleasedRunsTest {
  private static final double SHARE_OF_ERRORS = 0.03;

  /**
   * The releases' robust weights knew nothing of the noise that a transit shares. A binary moves by
   * as much as its errors have grown, and the other sources feel that through the attitude.
   */
  private static final double SHARE_IF_REWEIGHTED = 0.6;

  /**
   * The one result that has been corrected since. No star of these runs was given a velocity, but
   * the release made one from the radial motion that comes with a change of epoch.
   */
  private static final String CORRECTED = "radial_velocity";

  private static final String FIRST = "207d3da/";
  private static final String SECOND = "3920363/";
  private static final String THIRD = "623795b/";

  private static final List<String> FINISHED =
      named(
          List.of(
              "simulated-plain-finished",
              "simulated-full-finished",
              "imported-plain-finished",
              "imported-full-finished",
              "reprocessed-plain-finished"),
          List.of("joint-finished", "epochs-finished"),
          List.of("declared-finished", "secondary-finished", "plug-in-finished"));

  private static final List<String> UNFINISHED =
      named(
          List.of(
              "simulated-plain-unsolved",
              "simulated-plain-unfinished",
              "simulated-full-unfinished",
              "imported-plain-unfinished",
              "imported-full-unfinished"),
          List.of("joint-unfinished", "epochs-unfinished"),
          List.of("declared-unfinished", "secondary-unfinished", "plug-in-unfinished"));

  /** The runs as the release left them. A test that writes takes a copy. */
  @TempDir static Path released;

  @TempDir Path folder;

  private final List<String> notes = new ArrayList<>();
  private final Sphaera sphaera =
      TinyRuns.quick(
          new Listener() {
            @Override
            public void note(String text) {
              notes.add(text);
            }
          });

  @BeforeAll
  static void unpack() throws IOException {
    unpack("207d3da");
    unpack("3920363");
    unpack("623795b");
  }

  private static void unpack(String release) throws IOException {
    Path root = released.resolve(release);
    try (InputStream in =
            ReleasedRunsTest.class.getResourceAsStream("runs-" + release + ".tar.gz");
        TarArchiveInputStream tar = new TarArchiveInputStream(new GZIPInputStream(in))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        Path file = root.resolve(entry.getName());
        if (entry.isDirectory()) {
          Files.createDirectories(file);
        } else if (entry.isLink()) {
          Files.copy(root.resolve(entry.getLinkName()), file);
        } else {
          Files.copy(tar, file);
        }
      }
    }
  }

  /** Each release made the runs of those before it, and more. */
  private static List<String> named(List<String> first, List<String> second, List<String> third) {
    return Stream.of(
            first.stream().map(name -> FIRST + name),
            Stream.of(first, second).flatMap(List::stream).map(name -> SECOND + name),
            Stream.of(first, second, third).flatMap(List::stream).map(name -> THIRD + name))
        .flatMap(names -> names)
        .toList();
  }

  static Stream<String> all() {
    return Stream.concat(FINISHED.stream(), UNFINISHED.stream());
  }

  @ParameterizedTest
  @MethodSource("all")
  void opensAndExportsWhatTheReleaseDid(String name) throws IOException {
    Run run = Run.open(released.resolve(name));
    assertThat(run.summary().status())
        .isEqualTo(FINISHED.contains(name) ? "converged" : "unfinished");
    List<String> found = ReleasedRuns.fingerprint(run, folder);
    assertThat(Files.readAllLines(released.resolve(name + ".txt")))
        .as("what the release read, and is now read otherwise")
        .isNotEmpty()
        .filteredOn(line -> !found.contains(line))
        .filteredOn(line -> !line.startsWith("start_catalogue." + CORRECTED))
        .isEmpty();
    run.export(Export.START_CATALOGUE, folder.resolve("start.csv"));
    assertNoVelocities(columns(folder.resolve("start.csv")));
  }

  @ParameterizedTest
  @FieldSource("FINISHED")
  void writesTheSameResultsAgainWithoutAPass(String name) throws IOException {
    Path before = released.resolve(name);
    Path copy = copy(name);
    List<String> tables =
        Stream.of("catalogue.csv", "iterations.csv", "calibration.csv", "truth.csv")
            .filter(file -> Files.exists(before.resolve(file)))
            .toList();
    for (String file : tables) {
      Files.delete(copy.resolve(file));
    }
    Files.delete(copy.resolve("summary.json"));

    sphaera.solve(copy, same -> same);

    assertThat(tables).contains("catalogue.csv", "iterations.csv");
    for (String file : tables) {
      Map<String, List<String>> found = columns(copy.resolve(file));
      Map<String, List<String>> expected = columns(before.resolve(file));
      if (file.equals("catalogue.csv") && name.startsWith(FIRST)) {
        assertThat(expected.remove(CORRECTED).stream().skip(1).map(Double::parseDouble))
            .allSatisfy(kmS -> assertThat(kmS).isCloseTo(0, within(1e-3)));
        assertNoVelocities(found);
      }
      expected.forEach(
          (heading, cells) -> assertThat(found.get(heading)).as(file).isEqualTo(cells));
    }
    JsonNode summary = summary(copy);
    // The release took unknowns that priors hold from the degrees of freedom too.
    boolean held = Run.open(copy).scenario().priorsFixFrame();
    assertThat(summary.get("chi2").asDouble() / summary.get("dof").asDouble()).isBetween(0.8, 1.1);
    assertThat(summary.get("notes")).containsAll(held ? List.of() : summary(before).get("notes"));
    // Warnings are judgements of the figures, and a later release may judge better.
    summary(before).properties().stream()
        .filter(entry -> !entry.getKey().equals("warnings"))
        // With effects or priors, the release estimated these from a matrix that is no longer read.
        .filter(entry -> !entry.getKey().equals("shared") || name.contains("simulated-plain"))
        .filter(entry -> !(held && entry.getKey().equals("dof")) && !entry.getKey().equals("notes"))
        .forEach(entry -> assertHolds(summary.path(entry.getKey()), entry.getValue()));
  }

  @ParameterizedTest
  @FieldSource("UNFINISHED")
  @Tag("slow")
  void resumesToTheReleasesAnswer(String name) throws IOException {
    Path copy = copy(name);
    List<Double> rhos = rhos(Run.open(copy));
    // A simulation is resumed as users do it, by repeating the command.
    Run run =
        name.contains("simulated")
            ? sphaera.run(name.contains("full") ? ReleasedRuns.FULL : ReleasedRuns.PLAIN, copy)
            : sphaera.solve(copy, same -> same);

    assertThat(rhos(run).subList(0, rhos.size())).as("the passes made before").isEqualTo(rhos);
    // Quasars that have moved, other weights, and the weighted fit all turn the release's frame.
    assertAgrees(
        run,
        name.replaceFirst("un\\w+$", "finished"),
        j ->
            j == Astrometry.PARALLAX
                || (name.startsWith(THIRD)
                    && !name.contains("secondary")
                    && !run.scenario().robust()));
    if (run.scenario().robust()) {
      Run further =
          sphaera.solve(
              copy(name.replaceFirst("un\\w+$", "finished")), s -> s.with(Keys.TOLERANCE, 1e-3));
      assertThat(TinyRuns.parallaxDifference(run, further))
          .as("against the finished run under today's weights")
          .isLessThan(SHARE_OF_ERRORS * run.summary().rmsFormalErrorUas().get("parallax"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FIRST + "simulated-full-finished",
        FIRST + "imported-plain-finished",
        SECOND + "epochs-finished"
      })
  void goesOnToATighterTolerance(String name) throws IOException {
    Run run = sphaera.solve(copy(name), scenario -> scenario.with(Keys.TOLERANCE, 1e-3));
    assertThat(run.passes()).hasSizeGreaterThan(Run.open(released.resolve(name)).passes().size());
    assertAgrees(run, name);
  }

  @ParameterizedTest
  @FieldSource("FINISHED")
  @Tag("slow")
  void startsANewCycle(String name) {
    // The joint run's prior is the plain run's catalogue, which has moved since.
    String prior = released.resolve(SECOND + "simulated-plain-finished/catalogue.csv").toString();
    Sphaera.Changes none =
        new Sphaera.Changes(
            null,
            null,
            null,
            null,
            s -> s.hasPriorCatalogue() ? s.with(Keys.PRIOR_CATALOGUE, prior) : s);
    Run run = sphaera.reprocess(released.resolve(name), none, folder);
    assertThat(run.summary().lineage()).last().asString().endsWith(name);
    // A new cycle has the weighted frame, which turns all but the parallaxes.
    assertAgrees(run, name, j -> j == Astrometry.PARALLAX);
  }

  @Test
  void exportsItsDesignEquations() throws IOException {
    Run.open(released.resolve(FIRST + "simulated-plain-finished")).export(Export.SYSTEM, folder);
    double chi2 =
        Files.readAllLines(folder.resolve("h.mtx")).stream()
            .skip(3)
            .mapToDouble(Double::parseDouble)
            .map(residual -> residual * residual)
            .sum();
    assertThat(chi2)
        .isCloseTo(
            summary(released.resolve(FIRST + "simulated-plain-finished")).get("chi2").asDouble(),
            withinPercentage(0.01));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FIRST + "simulated-full-finished",
        FIRST + "imported-plain-unfinished",
        SECOND + "joint-finished",
        THIRD + "declared-finished",
        THIRD + "epochs-finished"
      })
  @Tag("slow")
  void isReported(String name) throws IOException {
    Run run = Run.open(copy(name));
    assertThat(Files.readString(Report.write(run)))
        .contains(
            (FINISHED.contains(name) ? "Converged in " : "Unfinished after ")
                + run.passes().size()
                + " passes",
            "data:image/png");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        SECOND + "studies/finished",
        SECOND + "studies/unfinished",
        THIRD + "studies/unfinished"
      })
  void aStudyGoesOn(String name) throws IOException {
    Path before = released.resolve(name.replace("unfinished", "finished"));
    Path copy = copy(name);

    ReleasedRuns.STUDY.run(sphaera, copy);

    assertThat(copy.resolve("runs/001-001/catalogue.csv"))
        .hasSameBinaryContentAs(before.resolve("runs/001-001/catalogue.csv"));
    Map<String, List<String>> found = columns(copy.resolve("study.csv"));
    Map<String, List<String>> expected = columns(before.resolve("study.csv"));
    assertThat(found.get("status")).containsExactly("status", "converged", "converged");
    assertThat(Double.parseDouble(found.get("rms_error_parallax_uas").get(2)))
        .isCloseTo(
            Double.parseDouble(expected.get("rms_error_parallax_uas").get(2)),
            withinPercentage(0.1));
  }

  private void assertAgrees(Run run, String name) {
    assertAgrees(run, name, j -> true);
  }

  private void assertAgrees(Run run, String name, IntPredicate compared) {
    Run answer = Run.open(released.resolve(name));
    // Recovery would hide a file that can no longer be read, by making it again.
    assertThat(notes)
        .noneMatch(
            note -> note.matches("(?is).*(damaged|recover|falling back|results will be made).*"));
    assertThat(run.summary().status()).as(run.summary().reason()).isEqualTo("converged");
    Map<String, SolvedSource> found = new HashMap<>();
    run.forEachSource(source -> found.put(source.source().id(), source));
    assertThat(found).hasSize(40);
    for (SolvedSource expected : TinyRuns.sources(answer)) {
      SolvedSource source = found.get(expected.source().id());
      if (name.equals(THIRD + "secondary-finished")
          && !expected.primary()
          && expected.parallaxHeld()) {
        // The release let such a parallax move.
        assertThat(source.astrometry().parallax()).isZero();
        continue;
      }
      double[] difference = expected.astrometry().correctionTo(source.astrometry());
      assertThat(source.solved()).isEqualTo(expected.solved());
      double share = run.scenario().robust() ? SHARE_IF_REWEIGHTED : SHARE_OF_ERRORS;
      boolean binary = expected.significance() > 2 && run.scenario().robust();

      for (int j :
          IntStream.range(0, expected.solved() ? PARAMETERS : 0).filter(compared).toArray()) {
        assertThat(difference[j] / (binary ? 5 * source.formalError(j) : expected.formalError(j)))
            .as("parameter %d of source %s, in its formal errors", j, source.source().id())
            .isCloseTo(0, within(share));
      }
    }
    answer
        .summary()
        .globals()
        .forEach(
            (global, expected) ->
                assertThat(run.summary().globals().get(global).value())
                    .isCloseTo(
                        expected.value(),
                        within(
                            (run.scenario().robust() ? SHARE_IF_REWEIGHTED : SHARE_OF_ERRORS)
                                * expected.error())));
  }

  private static void assertNoVelocities(Map<String, List<String>> catalogue) {
    assertThat(catalogue.get(CORRECTED).stream().skip(1)).hasSize(40).containsOnly("");
  }

  /** Objects may have gained keys; all else is as it was. */
  private static void assertHolds(JsonNode actual, JsonNode expected) {
    if (expected.isObject()) {
      expected.properties().forEach(e -> assertHolds(actual.path(e.getKey()), e.getValue()));
    } else if (expected.isArray() && actual.size() == expected.size()) {
      IntStream.range(0, expected.size()).forEach(i -> assertHolds(actual.get(i), expected.get(i)));
    } else if (expected.isDouble()) {
      assertThat(actual.asDouble()).isCloseTo(expected.asDouble(), withinPercentage(1e-10));
    } else {
      assertThat(actual).isEqualTo(expected);
    }
  }

  private static List<Double> rhos(Run run) {
    return run.passes().stream().map(pass -> pass.iteration().rho()).toList();
  }

  private static JsonNode summary(Path run) throws IOException {
    return new ObjectMapper().readTree(run.resolve("summary.json").toFile());
  }

  /** The cells of a CSV file, by heading. */
  private static Map<String, List<String>> columns(Path file) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(file).stream()
            .map(row -> Arrays.asList(row.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1)))
            .toList();
    Map<String, List<String>> columns = new HashMap<>();
    for (String heading : rows.get(0)) {
      int at = rows.get(0).indexOf(heading);
      columns.put(heading, rows.stream().map(row -> row.get(at)).toList());
    }
    return columns;
  }

  private Path copy(String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    try (Stream<Path> files = Files.walk(released.resolve(name))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(released.relativize(file)));
      }
    }
    return folder.resolve(name);
  }
}
