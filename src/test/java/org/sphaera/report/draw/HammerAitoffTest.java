package org.sphaera.report.draw;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Point2D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.report.draw.HammerAitoff.Position;

class HammerAitoffTest {
  /** Worked in closed form: (90, 0) has x = -sqrt(1 - sqrt(1/2)), and (-120, 60) sqrt(3/20). */
  @ParameterizedTest
  @CsvSource({
    "0, 0, 0, 0",
    "180, 0, -1, 0",
    "0, 90, 0, 1",
    "90, 0, -0.5411961, 0",
    "0, -30, 0, -0.3660254",
    "-120, 60, 0.3872983, 0.7745967"
  })
  void putsKnownPointsInPlace(double ra, double dec, double x, double y) {
    assertThat(HammerAitoff.project(new Position(ra, dec)).distance(x, y)).isLessThan(1e-7);
  }

  @Test
  void invertsItself() {
    for (int ra = -175; ra < 180; ra += 25) {
      for (int dec = -85; dec < 90; dec += 17) {
        Point2D point = HammerAitoff.project(new Position(ra, dec));
        Position back = HammerAitoff.invert(point.getX(), point.getY());
        assertThat(back.ra()).isCloseTo(ra, within(1e-9));
        assertThat(back.dec()).isCloseTo(dec, within(1e-9));
      }
    }
    assertThat(HammerAitoff.invert(0.8, 0.8)).isNull();
  }

  @Test
  void givesTheCapAboveThirtyDegreesAQuarterOfTheArea() {
    double sky = 0;
    double cap = 0;
    for (int i = -200; i < 200; i++) {
      for (int j = -200; j < 200; j++) {
        Position at = HammerAitoff.invert((i + 0.5) / 200, (j + 0.5) / 200);
        sky += at != null ? 1 : 0;
        cap += at != null && at.dec() > 30 ? 1 : 0;
      }
    }
    assertThat(cap / sky).isCloseTo(0.25, within(1e-3));
  }
}
