package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.Trees;
import org.sphaera.error.BadInputException;
import org.sphaera.report.ComparisonReport;
import org.sphaera.report.Report;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.store.Locations;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.RunDirectory;
import org.sphaera.store.run.Store;

/** No command loses a file that is not Sphaera's, or changes a run that it only asks. */
class ForeignFilesTest {
  private static final Scenario SCENARIO =
      TinyRuns.TINY
          .with(Keys.SOURCES, 60)
          .with(Keys.KNOT_INTERVAL_S, 400.0)
          .with(Keys.TOLERANCE, 1.0);

  private static final List<String> FOLDERS =
      List.of(
          "",
          "import",
          "import/00000",
          "scratch",
          "scratch/spill-sources/00000",
          "scratch/mine",
          "state",
          "state/00001",
          "state/00002",
          "state/2",
          "state/00002.bak",
          "state/00003/0123456789ab",
          "tallies",
          "tallies/00002",
          "commits",
          "leases",
          "data/00000",
          "normals/00001",
          "figures",
          ".attempt-old",
          "my notes");

  private static final List<String> NAMES =
      List.of(
          "4318465066420528000.csv",
          "EPOCH_ASTROMETRY-Gaia DR4 1457486023639239296.xml",
          "notes.txt",
          "7.avro",
          "stars-00000.avro",
          "sources-00000.avro.bak",
          "sources-backup-00000.avro",
          "a.spill",
          ".sphaera-mine.part",
          "0123456789abcdef0",
          "00002",
          "-rf",
          "a*b?",
          "events.csv",
          "calibration.csv");

  @TempDir Path folder;

  private final Sphaera sphaera = TinyRuns.quick();
  private final Map<Path, String> planted = new HashMap<>();

  private Map<Path, String> outsideBefore = Map.of();

  private void plant(Path root, SplittableRandom random) throws IOException {
    for (int i = 0; i < 25; i++) {
      String name = NAMES.get(random.nextInt(NAMES.size()));
      String within = FOLDERS.get(random.nextInt(FOLDERS.size()));
      Path file =
          root.resolve(within)
              .resolve(name.equals("00002") && within.matches("state|tallies") ? "2.0" : name);
      Files.createDirectories(file.getParent());
      if (!Files.exists(file) && !(within.isEmpty() && name.equals("events.csv"))) {
        planted.put(file, "mine " + random.nextLong());
        Files.writeString(file, planted.get(file));
      }
    }
  }

  /** Links to files and folders outside, live and dangling, under names of all kinds. */
  private void plantLinks(Path root, List<String> names, SplittableRandom random)
      throws IOException {
    Path outside = folder.resolve("outside");
    if (!Files.exists(outside)) {
      sphaera.run(SCENARIO, outside);
      Files.createDirectory(outside.resolve("figures"));
      Files.writeString(outside.resolve("report.html"), "");
      outsideBefore = Trees.contents(outside);
    }
    List<String> targets =
        List.of(
            "",
            "state",
            "state/00001",
            "catalogue.csv",
            "report.html",
            "figures",
            "nothing",
            "state/nothing");
    for (String name : names) {
      Path link = root.resolve(name);
      if (!Files.isSymbolicLink(link)) {
        Trees.delete(link);
        Files.createDirectories(link.getParent());
        Files.createSymbolicLink(
            link, outside.resolve(targets.get(random.nextInt(targets.size()))));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "scratch",
        "state/00004",
        "tallies",
        "lock",
        "catalogue.csv",
        "report.html",
        "scenario.toml",
        "figures",
        ".attempt-0123456789ab"
      })
  void aLinkWhereSphaeraWritesIsRefused(String name) throws IOException {
    Run run = sphaera.simulate(SCENARIO, folder.resolve("run"));
    plantLinks(run.directory(), List.of(name), new SplittableRandom(name.hashCode()));
    assertThatThrownBy(() -> sphaera.solve(run.directory(), same -> same))
        .hasMessageContainingAll(name, "symbolic link");
    assertThat(Trees.contents(folder.resolve("outside"))).isEqualTo(outsideBefore);
  }

  @Test
  void soIsOneInAStudyOrAComparison() throws IOException {
    Study.of(SCENARIO).run(sphaera, folder.resolve("study"));
    plantLinks(
        folder, List.of("study/runs/001-002", "comparison/frame.csv"), new SplittableRandom(1));
    assertThatThrownBy(() -> Study.of(SCENARIO).repeat(2).run(sphaera, folder.resolve("study")))
        .hasMessageContaining("symbolic link");
    assertThatThrownBy(
            () ->
                ComparisonReport.write(
                    Run.open(folder.resolve("outside")).comparison(), folder.resolve("comparison")))
        .hasMessageContaining("symbolic link");
    assertThat(Trees.contents(folder.resolve("outside"))).isEqualTo(outsideBefore);
  }

  private void assertAllSurvive() throws IOException {
    assertThat(planted).hasSizeGreaterThan(20);
    for (Map.Entry<Path, String> file : planted.entrySet()) {
      assertThat(Files.readString(file.getKey())).isEqualTo(file.getValue());
    }
  }

  private Path root(int seed) throws IOException {
    // The folder itself may be a link.
    return seed % 2 == 0
        ? Files.createSymbolicLink(
            folder.resolve("run"), Files.createDirectory(folder.resolve("disk")))
        : Locations.path("s3://foreign/" + UUID.randomUUID());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void filesInARunSurviveEveryCommand(int seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Path root = root(seed);
    sphaera.simulate(SCENARIO, root);
    plant(root, random);
    List<String> links =
        Locations.isRemote(root)
            ? List.of()
            : List.of(
                "elsewhere",
                "state/old",
                "state/00003/sources-00000.avro",
                "scratch/00000/values-of-terms-00000.avro",
                "figures/updates.png",
                "figures/updates.svg",
                "tallies/more");
    plantLinks(root, links, random);
    sphaera.run(SCENARIO.with(Keys.MAX_ITERATIONS, 3), root);
    plant(root, random);
    // A damaged state makes the run fall back, and forget a commit.
    Store store = new RunDirectory(root).store();
    int state = TinyRuns.commit(Run.open(root)).getGenerations().getState();
    Files.write(Locations.path(store.path(Kind.SOURCE_STATE, state, 0)), new byte[0]);
    assertThat(sphaera.run(SCENARIO, root).summary().converged()).isTrue();
    plant(root, random);
    sphaera.covariance(root, new SourceSelection.Cone(0, 0, 60), false);
    sphaera.solve(root, s -> s.with(Keys.SCHEME, Keys.Scheme.HYBRID));

    if (seed == 0) {
      Report.write(Run.open(root));
    }

    assertThat(Trees.contents(folder.resolve("outside"))).isEqualTo(outsideBefore);
    assertAllSurvive();
    // Sphaera's own old generations have gone all the same.
    assertThat(
            OwnFiles.named(root, "state"::equals).files().stream().map(Path::getParent).distinct())
        .hasSizeLessThan(5);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  @Tag("slow")
  void filesInAStudySurvive(int seed) throws IOException {
    SplittableRandom random = new SplittableRandom(seed);
    Path root = root(seed);
    Study.of(SCENARIO).run(sphaera, root);
    for (String within : List.of("", "runs/001-001", "runs/001-002")) {
      plant(root.resolve(within), random);
    }
    Study.of(SCENARIO).run(sphaera, root);
    // This makes the first run again, and the second for the first time.
    StudyResult result = Study.of(SCENARIO).repeat(2).keepingState().run(sphaera, root);

    assertThat(result.rows()).allMatch(row -> row.conclusion().status().equals("converged"));
    assertAllSurvive();
  }

  @Test
  void filesSurviveAnImportThatFailsAndOneThatIsRepeated() throws IOException {
    Path downloads = Files.createDirectory(folder.resolve("downloads"));
    new MockEpochs(0, 1, 0, 1).write(downloads.resolve("good.csv"), 0, 5, "2015-09-01");
    Path bad = Files.writeString(downloads.resolve("bad.csv"), "a,b\n1,2\n");
    Path root = downloads.resolve("run");
    Runnable importing =
        () -> sphaera.importEpochAstrometry(List.of(downloads), Scenario.DEFAULTS, root);
    assertThatThrownBy(importing::run).hasMessageContaining("bad.csv");
    plant(root, new SplittableRandom(5));
    Files.delete(bad);
    importing.run();
    plant(root, new SplittableRandom(6));
    importing.run();

    assertAllSurvive();
    assertThat(OwnFiles.named(root, "import"::equals).files()).isEmpty();
  }

  @Test
  void anOutThatHoldsTheInputIsRefused() throws IOException {
    Path input = Files.createDirectory(folder.resolve("import")).resolve("4318465066420528000.csv");
    new MockEpochs(0, 1, 0, 1).write(input, 0, 1);

    assertThatThrownBy(
            () ->
                sphaera.importEpochAstrometry(
                    List.of(input.getParent()), Scenario.DEFAULTS, folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("holds other files", "4318465066420528000.csv");
    assertThat(input).isNotEmptyFile();
  }

  @Test
  void neitherAResultNorAnExportOverwritesAUsersFile() throws IOException {
    Path stars = folder.resolve("stars.csv");
    sphaera.simulate(SCENARIO, folder.resolve("first")).export(Export.START_CATALOGUE, stars);
    Run run =
        sphaera.simulate(SCENARIO.with(Keys.CATALOGUE, stars.toString()), folder.resolve("run"));
    Path mine = Files.writeString(run.directory().resolve("catalogue.csv"), "id,ra,dec");

    assertThatThrownBy(() -> run.export(Export.ATTITUDE, stars))
        .hasMessageContaining("is an input");
    assertThatThrownBy(() -> sphaera.solve(run.directory(), same -> same))
        .hasMessageContaining("would be overwritten");
    assertThat(mine).hasContent("id,ra,dec");
  }

  @Test
  void aCovarianceChangesNothingEvenInADamagedOrLockedRun() throws IOException {
    Run run = sphaera.run(SCENARIO, folder);
    SourceSelection cone = new SourceSelection.Cone(0, 0, 60);
    try (RunDirectory.Lock unused = new RunDirectory(folder).lock()) {
      assertThat(sphaera.covariance(folder, cone, false).means()).hasSize(3);
    }
    int normals = TinyRuns.commit(run).getGenerations().getNormals();
    Files.writeString(
        Path.of(new RunDirectory(folder).store().path(Kind.ATTITUDE_NORMALS, normals, 0)),
        "damaged");
    Map<Path, String> before = Trees.contents(folder);

    assertThatThrownBy(() -> sphaera.covariance(folder, cone, false))
        .hasMessageContaining("is damaged");
    assertThat(Trees.contents(folder)).isEqualTo(before);
  }
}
