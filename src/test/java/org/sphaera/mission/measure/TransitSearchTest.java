package org.sphaera.mission.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sphaera.astrometry.Units.DEG;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Vec3;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

class TransitSearchTest {
  private static final double MARGIN = 6e-4;

  @ParameterizedTest
  @CsvSource({"0.001, 106.5", "0.05, 106.5", "0.01, 30", "0.01, 170"})
  void aSharedSearchFindsWhatEachStarFindsAlone(double scale, double basicAngleDeg) {
    TransitSearch search =
        TransitSearch.of(
            TinyRuns.mission(
                Scenario.DEFAULTS
                    .with(Keys.SCALE, scale)
                    .with(Keys.BASIC_ANGLE_DEG, basicAngleDeg)
                    .with(Keys.DURATION_YEARS, 1.0)));
    SplittableRandom random = new SplittableRandom(1);
    for (int patch = 0; patch < 100; patch++) {
      Vec3 centre = direction(random);
      TransitSearch.Neighbourhood shared = search.around(centre, 3 * DEG, MARGIN);
      Vec3 atTheRim = centre.plus(centre.cross(direction(random)).unit().times(2.69 * DEG)).unit();
      assertThat(shared.contains(atTheRim)).isTrue();
      assertThat(shared.contains(centre.times(-1))).isFalse();
      List<Long> alone = new ArrayList<>();
      List<Long> together = new ArrayList<>();
      search.search(atTheRim, MARGIN, (time, following) -> alone.add(following ? -time : time));
      shared.search(atTheRim, (time, following) -> together.add(following ? -time : time));
      assertThat(together).isNotEmpty().isEqualTo(alone);
    }
  }

  private static Vec3 direction(SplittableRandom random) {
    return new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).unit();
  }
}
