package org.sphaera.input.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.astrometry.KeplerOrbit;
import org.sphaera.astrometry.Vec3;
import org.sphaera.astrometry.Wobble;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.TableFixture;

class WobbleColumnsTest extends TableFixture {
  private Wobble wobble(String columns, String cells, ReadOptions options) throws IOException {
    List<Wobble> found = new ArrayList<>();
    CatalogueReader.readWobbling(
        file("ra,dec," + columns + "\n100,20," + cells),
        options,
        List.of(),
        (star, wobble) -> found.add(wobble));
    return found.get(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ref_epoch,period,eccentricity,t_periastron,a0,inclination,arg_periastron,node | 2016,730.5,0.4,91.3125,2,60,90,0
      period,eccentricity,t_periastron,a0,inclination,arg_periastron,node | 730.5,0.4,-456.5625,2,60,90,0
      Period,ecc,Tp,a0,inc,omega,Omega                      | 730.5,0.4,2457480.3125,2,60,90,0
      P_yr,e,T0,a0_uas,i,node,omega_rad                     | 2,0.4,2016.25,2000,60,0,1.5707963268
      Per,ecc,Tperi,ATI,BTI,FTI,GTI,A0                      | 730.5,0.4,57479.8125,0,1,-2,0,0.85
      """)
  void anOrbitIsTheSameHoweverItIsWritten(String columns, String cells) throws IOException {
    KeplerOrbit orbit = wobble(columns, cells, ReadOptions.DEFAULT).orbit();
    assertThat(
            new double[] {
              orbit.periodDays(),
              orbit.eccentricity(),
              orbit.periastron(),
              orbit.a(),
              orbit.b(),
              orbit.f(),
              orbit.g()
            })
        .containsExactly(new double[] {730.5, 0.4, 2016.25, 0, 1, -2, 0}, within(1e-9));
  }

  @Test
  void theArchivesOrbitsNeedItsEpoch() throws IOException {
    String columns = "nss_solution_type,period,t_periastron,a_thiele_innes";
    assertThatThrownBy(() -> wobble(columns, "Orbital,700,91.3125,1", ReadOptions.DEFAULT))
        .hasMessageContaining("--epoch 2016");
    assertThat(
            wobble(columns, "Orbital,700,91.3125,1", new ReadOptions(Map.of(), null, 2016, ""))
                .orbit()
                .periastron())
        .isCloseTo(2016.25, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      period,a0,inclination,node | 700,1,0.96,1.92 | look like radians
      period,a0,t_periastron     | 9000,1,2016.5   | ambiguous
      a0                         | 1               | no period
      period,a0,eccentricity     | 700,1,1.2       | outside 0 to
      """)
  void whatIsAmbiguousOrImpossibleIsRefused(String columns, String cells, String words) {
    assertThatThrownBy(() -> wobble(columns, cells, ReadOptions.DEFAULT))
        .hasMessageContaining(words);
  }

  @Test
  void anExtinctionIsNoOrbit() throws IOException {
    assertThat(wobble("A0,Period", "0.85,310", ReadOptions.DEFAULT).orbit()).isNull();
    assertThat(wobble("a0 [mag],period", "0.85,310", ReadOptions.DEFAULT).orbit()).isNull();
  }

  @Test
  void anAccelerationCountsFromTheStarsEpoch() throws IOException {
    Vec3 offset =
        wobble("ref_epoch,accel_ra,accel_dec,deriv_accel_dec", "2016,1.5,-1,3", ReadOptions.DEFAULT)
            .offset(2018);
    assertThat(offset).isEqualTo(new Vec3(3, 2, 0));
  }
}
