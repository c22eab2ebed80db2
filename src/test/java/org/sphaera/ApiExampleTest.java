package org.sphaera;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiExampleTest {
  @Test
  void anUnfittedC1ShiftsTheParallaxZeroPoint(@TempDir Path folder) {
    assertThat(ApiExample.zeroPoint(1, folder)).isCloseTo(874, withinPercentage(5));
  }

  @Test
  void theManualShowsThisVeryCode() throws IOException {
    String shown = Files.readString(Path.of("docs", "api.md")).split("```java")[1].split("```")[0];
    assertThat(Path.of("src/test/java/org/sphaera/ApiExample.java"))
        .content()
        .containsIgnoringWhitespaces(shown);
  }
}
