package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.TinyRuns;
import org.sphaera.Trees;
import org.sphaera.error.RunFailedException;
import org.sphaera.file.Folders;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scheme.Iteration;

class RecoveryTest {
  private static final Scenario SCENARIO =
      TinyRuns.BRIEF
          .with(Keys.SCHEME, Keys.Scheme.HYBRID)
          .with(Keys.OUTLIER_RATE, 0.01)
          .with(Keys.TOLERANCE, 0.01);

  @TempDir static Path reference;
  private static int passes;

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  @BeforeAll
  static void solveInOneGo() {
    passes = TinyRuns.quick().run(SCENARIO, reference).summary().passes();
  }

  private void crashAfter(int pass) {
    Listener crash =
        new Listener() {
          @Override
          public void iteration(Iteration iteration, double seconds) {
            if (iteration.pass() == pass) {
              throw new IllegalStateException("crash");
            }
          }
        };
    assertThatThrownBy(() -> TinyRuns.quick(crash).run(SCENARIO, folder)).hasMessage("crash");
  }

  private Run resume() {
    return TinyRuns.quick(
            new Listener() {
              @Override
              public void note(String text) {
                notes.add(text);
              }
            })
        .run(SCENARIO, folder);
  }

  private Path newest(String kind, String file) {
    return Collections.max(Folders.list(folder.resolve(kind))).resolve(file);
  }

  private void assertSameResult(Run run) throws IOException {
    assertThat(run.summary().passes()).isEqualTo(passes);
    assertThat(TinyRuns.catalogue(folder)).isEqualTo(TinyRuns.catalogue(reference));
  }

  @Test
  void aCrashAfterEveryPassChangesNothing() throws IOException {
    for (int pass = 1; pass <= passes; pass++) {
      crashAfter(pass);
      assertThat(Run.open(folder).summary().status()).isEqualTo("unfinished");
    }
    assertSameResult(resume());
    // The first state, the last two, and the one that the catalogue was made from.
    assertThat(Folders.list(folder.resolve("state"))).hasSize(4);
  }

  @Test
  void aLimitOnPassesCanBeRaised() throws IOException {
    assertThat(
            TinyRuns.quick().run(SCENARIO.with(Keys.MAX_ITERATIONS, 6), folder).summary().status())
        .isEqualTo("max-iterations");
    assertSameResult(resume());
  }

  @Test
  void aRunIsStillKnownWhenAReleaseHasAddedAKey() throws IOException {
    crashAfter(3);
    Path file = folder.resolve("identity");
    String known = Files.readString(file);
    assertThat(known).contains("restart_period = 200\n");
    Files.writeString(file, known.replace("restart_period = 200\n", ""));
    assertSameResult(resume());
  }

  @Test
  void anotherSchemeGoesOnFromWhereTheRunStands(@TempDir Path other) {
    Run loose = TinyRuns.quick().run(TinyRuns.TINY.with(Keys.TOLERANCE, 1.0), folder);
    Run finer =
        TinyRuns.quick()
            .solve(
                folder,
                scenario ->
                    scenario.with(Keys.KERNEL, Keys.KernelType.JACOBI).with(Keys.TOLERANCE, 1e-3));
    Run exact = TinyRuns.quick().run(TinyRuns.TINY, other);
    assertThat(TinyRuns.parallaxDifference(finer, exact)).isLessThan(1e-3);
    assertThat(finer.passes().get(loose.passes().size()).iteration().errorRms()[PARALLAX])
        .isCloseTo(finer.summary().rmsErrorUas().get("parallax"), within(1.0));
  }

  @ParameterizedTest
  @CsvSource({
    "state,attitude-00000.avro,false",
    "state,sources-00002.avro,true",
    "commits,'',false"
  })
  @Tag("slow")
  void damagedStateFallsBackToThePreviousCommit(String kind, String name, boolean missing)
      throws IOException {
    crashAfter(7);
    Path file = newest(kind, name);
    if (missing) {
      Files.delete(file);
    } else {
      Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 700));
    }
    assertSameResult(resume());
    assertThat(notes).singleElement().asString().contains(file.toString(), "after pass 6");
  }

  /** That pass and the one before have the same weights, normals and cheap operator. */
  private static int firstStepAfterAWeightUpdate() {
    return Run.open(reference).passes().stream()
        .map(Run.Pass::iteration)
        .dropWhile(pass -> Double.isNaN(pass.weightChange()))
        .filter(pass -> Double.isNaN(pass.weightChange()) && !Double.isNaN(pass.alpha()))
        .findFirst()
        .orElseThrow()
        .pass();
  }

  @ParameterizedTest
  @ValueSource(strings = {"normals", "transits", "anchor", "weights"})
  @Tag("slow")
  void damageThatBothCommitsShareStillEndsAtTheSolution(String kind) throws IOException {
    crashAfter(firstStepAfterAWeightUpdate());
    Path file = newest(kind, kind.equals("transits") ? "linear-00001.avro" : "sources-00001.avro");
    Files.writeString(file, "junk");
    Run run = resume();
    assertThat(notes).anyMatch(note -> note.contains(file.toString()));
    assertThat(run.summary().converged()).isTrue();
    assertThat(TinyRuns.parallaxDifference(run, Run.open(reference))).isLessThan(0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"normals", "state", "inspection"})
  @Tag("slow")
  void aFinishedRunIsMendedToo(String kind) throws IOException {
    resume();
    Files.writeString(newest(kind, "sources-00001.avro"), "junk");
    Run run = resume();
    assertThat(run.summary().converged()).isTrue();
    assertThat(TinyRuns.parallaxDifference(run, Run.open(reference))).isLessThan(1e-3);
    assertThat(folder.resolve("catalogue.csv")).exists();
  }

  @Test
  void aConvergedRunIsNotSpoiltByLooserSettings() throws IOException {
    resume();
    assertSameResult(
        TinyRuns.quick()
            .solve(
                folder,
                scenario -> scenario.with(Keys.MAX_ITERATIONS, 3).with(Keys.TOLERANCE, 5.0)));
  }

  @Test
  void damagedObservationsAreSimulatedAgain() throws IOException {
    crashAfter(4);
    Files.writeString(newest("data", "observations-00001.avro"), "junk");
    assertSameResult(resume());
  }

  @Test
  void anInterruptedSimulationIsCompleted() throws IOException {
    TinyRuns.quick().simulate(SCENARIO, folder);
    Trees.delete(folder.resolve("commits"));
    Files.delete(newest("data", "coverage-00003.avro"));
    assertSameResult(resume());
  }

  @Test
  void aFailedWriteIsNamedAndLosesNothing() throws IOException {
    TinyRuns.quick().simulate(SCENARIO, folder);
    Files.writeString(folder.resolve("weights"), "a file where a folder must go");
    assertThatThrownBy(() -> TinyRuns.checked(2).run(SCENARIO, folder))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContainingAll("cannot write " + folder.resolve("weights"), "repeat the command");
    Files.delete(folder.resolve("weights"));
    assertSameResult(resume());
  }
}
