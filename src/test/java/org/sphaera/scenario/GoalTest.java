package org.sphaera.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoalTest {
  private static final Scenario ROBUST = Scenario.load("demo");

  private static Scenario stored(Scenario scenario) {
    return ScenarioFiles.parse(ScenarioFiles.toToml(scenario), "stored");
  }

  @ParameterizedTest
  @CsvSource({
    ",,0.01,0.01,true",
    "0.01,,0.01,0,false",
    ",0.05,0.01,0.05,true",
    "0.01,0.05,0.01,0.05,false",
    "0.1,0.01,0.1,0.01,false",
    "0.01,0.01,0.01,0.01,false"
  })
  void whatWasGivenCountsInAnyOrderAndAfterStoring(
      Double tolerance, Double share, double uas, double ofErrors, boolean statistical) {
    UnaryOperator<Scenario> one = s -> tolerance == null ? s : s.with(Keys.TOLERANCE, tolerance);
    UnaryOperator<Scenario> other = s -> share == null ? s : s.with(Keys.WEIGHTS_TOLERANCE, share);

    assertThat(
            Stream.of(one.apply(other.apply(ROBUST)), other.apply(one.apply(stored(ROBUST))))
                .flatMap(s -> Stream.of(s, stored(s)))
                .map(Goal::of))
        .containsOnly(new Goal(Keys.Stop.TRUNCATION, uas, ofErrors, statistical));
  }

  @Test
  void aToleranceEditedInARunsListingCountsAsGiven() {
    String edited =
        ScenarioFiles.toToml(ROBUST).replaceFirst("# tolerance = 0.01", "tolerance = 0.002");

    assertThat(Goal.of(ScenarioFiles.parse(edited, "edited")))
        .isEqualTo(new Goal(Keys.Stop.TRUNCATION, 0.002, 0, false));
  }

  @Test
  void aStatisticalGoalDoesNotMeetOneInUas() {
    Goal both = Goal.of(ROBUST.with(Keys.TOLERANCE, 0.01).with(Keys.WEIGHTS_TOLERANCE, 0.01));

    assertThat(Goal.of(ROBUST).implies(both)).isFalse();
    assertThat(Goal.of(ROBUST).implies(Goal.of(ROBUST.with(Keys.WEIGHTS_TOLERANCE, 0.1)))).isTrue();
  }

  @Test
  void aUsersFileGivesWhatItListsAndOneOfFormatVersion1DoesNot() {
    String listing =
        ScenarioFiles.toToml(ROBUST).replaceFirst("(?s)(\\[weights].*)tolerance = 0.01\n", "$1");

    assertThat(Goal.of(ScenarioFiles.parse("[solver]\ntolerance = 0.01\n", "file")).share())
        .isZero();
    assertThat(Goal.of(ScenarioFiles.parse(listing, "run"))).isEqualTo(Goal.of(ROBUST));
  }
}
