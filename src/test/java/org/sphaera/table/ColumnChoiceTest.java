package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.astrometry.Star;
import org.sphaera.error.BadInputException;

class ColumnChoiceTest extends TableFixture {
  private static List<Double> position(Star star) {
    return List.of(star.astrometry().ra(), star.astrometry().dec());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "RAhms,DEdms,RAICRS,DEICRS\n01 00 00,+02 00 00,15.5,2.5",
        "RA_ICRS,DE_ICRS,RAdeg,DEdeg\n15,2,15.5,2.5"
      })
  void bothCoordinatesComeFromTheSamePreciseColumns(String table) throws IOException {
    assertThat(position(stars(file(table)).get(0))).containsExactly(15.5, 2.5);
  }

  @Test
  void aChosenColumnKeepsTheUnitInItsName() throws IOException {
    Star star =
        stars(file("lon_rad,dec\n1,2"), new ReadOptions(Map.of("ra", "lon_rad"), null)).get(0);
    assertThat(star.astrometry().ra()).isCloseTo(Math.toDegrees(1), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,ra,dec\n1,2,3\nid,ra_rad,dec_rad\n2,1,1",
        "id,ra,dec,plx [arcsec]\n1,2,3,1\nid,ra,dec,plx\n2,1,1,1"
      })
  void whatWouldBeMisreadIsRefused(String table) throws IOException {
    Path file = file(table);
    assertThatThrownBy(() -> stars(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("line 3");
  }
}
