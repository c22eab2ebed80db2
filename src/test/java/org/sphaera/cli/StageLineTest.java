package org.sphaera.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.sphaera.error.Plural;

class StageLineTest {
  @Test
  void aLogGetsPlainLines() {
    assertThat(StageLine.text("Simulating", 64, 16, 5, false))
        .isEqualTo("Simulating: 16 of 64, 5 s");
    assertThat(StageLine.text("Reading", 0, 900, 5, false)).isEqualTo("Reading: 900 so far, 5 s");
    assertThat(StageLine.text("Simulating", 64, 16, 5, true)).contains("[####.....");
  }

  @Test
  void wordsAgreeWithTheirCount() {
    assertThat(Plural.format("%d star{s} {has|have} %s", 1, "{none}"))
        .isEqualTo("1 star has {none}");
    assertThat(Plural.format("%d star{s} {has|have}", 2)).isEqualTo("2 stars have");
  }
}
