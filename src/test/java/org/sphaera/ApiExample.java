package org.sphaera;

import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.driver.Run;
import org.sphaera.driver.Sphaera;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The example of docs/api.md. */
public final class ApiExample {
  private ApiExample() {}

  /**
   * The mean parallax error in uas that a basic-angle variation C_1 leaves when it is not fitted.
   */
  public static double zeroPoint(double c1Mas, Path folder) {
    Scenario scenario =
        Scenario.load("case-a1").with(Keys.SCALE, 0.001).with(Keys.INJECT_COS_MAS, List.of(c1Mas));
    try (Sphaera sphaera = new Sphaera()) {
      Run run = sphaera.run(scenario, folder);
      DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
      run.forEachSource(source -> errors.accept(source.error()[Astrometry.PARALLAX]));
      return errors.getAverage();
    }
  }
}
