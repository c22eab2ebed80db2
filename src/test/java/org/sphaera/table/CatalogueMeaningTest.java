package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.table.format.Unit;
import org.sphaera.table.read.ReadReport;

/** Frames, units, epochs and ids. The converted values are those of astropy 5.2 and ERFA. */
class CatalogueMeaningTest extends TableFixture {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          RA (B1950),Dec (B1950)//10 00 00,+20 00 00 | 150.690404586 | 19.758095799 | FK4 (B1950.0)
          RA1950,DE1950//150,20                      | 150.690404586 | 19.758095799 | FK4 (B1950.0)
          ra_fk4,dec_fk4//150,20                     | 150.690404586 | 19.758095799 | FK4 (B1950.0)
          ra,dec,equinox//150,20,1950.0              | 150.690404586 | 19.758095799 | FK4 (B1950.0)
          ra,dec,epoch//150,20,B1950                 | 150.690404586 | 19.758095799 | FK4 (B1950.0)
          Equinox: B1950//ra,dec//150,20             | 150.690404586 | 19.758095799 | FK4 (B1950.0)
          Stars in the FK4//ra,dec//150,20           | 150           | 20           | --frame fk4
          ra,dec,epoch//150,20,1950.0                | 150           | 20           | --frame fk4
          RAB1900,DEB1900//150,20                    | 151.378657044 | 19.514470729 | FK4 (B1900.0)
          ra,dec,frame//150,20,fk5                   | 149.999994921 | 20.000004953 | FK5 (J2000.0)
          ra,dec,equinox//150,20,J1975               | 150.345374375 | 19.879255115 | FK5 (J1975.0)
          l,b//150,20                                | 92.631070477  | 64.245792490 | Galactic
          GLON [deg],GLAT [deg]//-210,20             | 0 | 0 | outside 0 to 360
          coord1 (Gal);n//150.0 +20.0;1              | 92.631070477  | 64.245792490 | Galactic
          elon,elat//150,20                          | 0 | 0 | Ecliptic
          RA_J2025,DE_J2025//150,20                  | 0 | 0 | equinox or an epoch
          RA1950,DEJ2000//150,20                     | 0 | 0 | different frames
          ra,dec,equinox//150,20,date                | 0 | 0 | no year
          """)
  void aFrameIsConvertedAndNamedOrRefused(String text, double ra, double dec, String words)
      throws IOException {
    Path file = lines(text);
    if (ra == 0) {
      assertRefused(() -> stars(file), words);
    } else {
      assertAt(stars(file).get(0), ra, dec, 1e-6);
      assertThat(report(file).notes()).anyMatch(note -> note.contains(words));
    }
  }

  @Test
  void icrsColumnsWinAndStayAsTheyAre() throws IOException {
    Path file =
        lines("GLON,GLAT,RAB1950,DEB1950,RAJ2000,DEJ2000,equinox//1,2,3,4,150.1,20.1,B1950");
    assertAt(stars(file).get(0), 150.1, 20.1, 0);
  }

  @Test
  void theUserMayNameTheFrameOrTheColumns() throws IOException {
    ReadOptions fk4 = new ReadOptions(Map.of(), null, Double.NaN, "fk4");
    assertAt(stars(lines("ra,dec//150,20"), fk4).get(0), 150.690404586, 19.758095799, 1e-8);
    ReadOptions named = new ReadOptions(Map.of("ra", "GLON", "dec", "GLAT"), null);
    assertAt(stars(lines("GLON,GLAT//150,20"), named).get(0), 92.631070477, 64.245792490, 1e-8);
    assertRefused(() -> new ReadOptions(Map.of(), null, Double.NaN, "fk6"), "--frame");
  }

  @Test
  void properMotionsAreTurnedWithTheFrame() throws IOException {
    Astrometry galactic = stars(lines("l,b,pm_l_cosb,pm_b//120,-5,100,-50")).get(0).astrometry();
    assertThat(new double[] {galactic.pmra(), galactic.pmdec()})
        .containsExactly(new double[] {103.9006238, -41.2875330}, within(1e-6));
    // ERFA's fk425, which ends at J2000 in the FK5, 25 mas from the ICRS. Its matrix is
    // Standish's, which differs from Murray's by up to 0.13 mas/yr.
    Star old = stars(lines("RA1950,DE1950,pmra,pmdec//150,20,100,-50")).get(0).at(2000);
    assertAt(old, 150.69190613, 19.75744594, 1e-5);
    assertThat(new double[] {old.astrometry().pmra(), old.astrometry().pmdec()})
        .containsExactly(new double[] {101.41208, -46.42178}, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ra_h,ra_m,ra_s,dec_d,dec_m,dec_s//10,30,15,-0,45,30  | 157.5625 | -0.758333333
          ra,ra_min,ra_sec,dec,dec_min,dec_sec//10,30,15,0,-45,30 | 157.5625 | -0.758333333
          RAh,RAm,DE-,DEd,DEm//10,30.25,-,20,45.5              | 157.5625 | -20.758333333
          RAh,RAm,DEd,DEm,RAdeg,DEdeg//1,1,1,1,150.5,20.5      | 150.5    | 20.5
          ra,ra_min,ra_max,dec//150,149,151,20                 | 150      | 20
          ra,dec,rarad//10,20,2.6179938779914944               | 150      | 20
          ra,dec,rarad//10,20,0.17453292519943295              | 10       | 20
          RA in hours,Dec_degrees//10,20                       | 150      | 20
          coordinates;n//10:00:00 -00:30:00;1                  | 150      | -0.5
          """)
  void hoursAndPartsAreRead(String text, double ra, double dec) throws IOException {
    assertAt(stars(lines(text)).get(0), ra, dec, 1e-9);
  }

  @Test
  void aRangeThatHintsAtHoursIsNoted() throws IOException {
    assertThat(report(lines("ra,dec//10,20//23.5,-40")).notes())
        .anyMatch(n -> n.contains("ra=ra:h"));
    assertThat(report(lines("ra,dec//10,20//24.5,-40")).notes())
        .noneMatch(n -> n.contains("hours"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "/yr | 1000
          ''/yr | 1000
          arcsec per year | 1000
          10**-6 arcsec yr-1 | 0.001
          10^(-3) arcsec/a | 1
          10-2arcsec/yr | 10
          0.1mas.yr**-1 | 0.1
          1e-3 mas yr^{-1} | 0.001
          uarcsec.yr**-1 | 0.001
          marcsec/yr | 1
          µas yr⁻¹ | 0.001
          arcsec/ha | 10
          mas/d | 365.25
          Angular Velocity[mas/year] | 1
          mas | NaN
          mas.yr**-2 | NaN
          s/yr | NaN
          0mas/yr | NaN
          """)
  void unitsFollowEveryConvention(String unit, double masPerYear) {
    Optional<Unit> parsed = Unit.parse(unit, Unit.MAS_PER_YEAR);
    assertThat(parsed.map(known -> known.in(Unit.MAS_PER_YEAR)).orElse(Double.NaN))
        .isCloseTo(masPerYear, within(1e-12));
  }

  @Test
  void aMotionInSecondsOfTimeGetsItsCosine() throws IOException {
    assertThat(stars(lines("ra,dec,pmRA [s/a]//150,60,0.002")).get(0).astrometry().pmra())
        .isCloseTo(15, within(1e-9));
  }

  @Test
  void simbadsMotionIsEquatorialBesideGalacticCoordinates() throws IOException {
    Star star = stars(lines("#;coord1 (Gal,J2000/2000);pm//1;150.0 +20.0;3 -4")).get(0);
    assertAt(star, 92.631070477, 64.245792490, 1e-8);
    assertThat(List.of(star.astrometry().pmra(), star.astrometry().pmdec()))
        .containsExactly(3.0, -4.0);
  }

  @Test
  void adviceNamesNoUnitOfItsOwn() throws IOException {
    Path file = lines("ra,dec,plx [furlong]//1,2,3");
    assertRefused(() -> stars(file), "--column parallax=plx:UNIT");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          HIP,_RA.icrs,_DE.icrs,pmRA//1,150,20,5        | 2000    | true
          hip,ra,de,pmra//1,150,20,5                    | 1991.25 | true
          main_id,ra,dec,pmra//a,150,20,5               | 2000    | true
          RAJ2000,DEJ2000,pmRA//150,20,5                | 2000    | true
          ra_J2016,dec_J2016,pmra//150,20,5             | 2016    | false
          ra,dec,pmra,ref_epoch//150,20,5,2457389.0     | 2016    | false
          ra,dec,pmra,ref_epoch//150,20,5,B1950         | 1949.99979 | false
          ra,dec,pmra//150,20,5                         | NaN     | true
          ra,dec,pmra,epoch//150,20,5,2458325.5         | NaN     | true
          ra,dec,pmra,period,epoch//150,20,5,3.5,1999.5 | NaN     | true
          ra,dec//150,20                                | NaN     | false
          """)
  void anAssumedEpochIsNotedAndCanBeChanged(String text, double epoch, boolean noted)
      throws IOException {
    Path file = lines(text);
    assertThat(stars(file).get(0).epoch()).isCloseTo(epoch, within(1e-5));
    assertThat(report(file).notes().stream().filter(n -> n.contains("--epoch")))
        .hasSize(noted ? 1 : 0);
    assertThat(stars(file, new ReadOptions(Map.of(), null, 2010.5, "")).get(0).epoch())
        .isEqualTo(2010.5);
  }

  @Test
  void placeholdersAreNeverUsed() throws IOException {
    for (String motion : List.of("-9999,3", "-99.99,-99.99", "999,999")) {
      Path file = lines("ra,dec,pmra,pmdec//150,20," + motion);
      assertRefused(() -> stars(file), "placeholder", "--column pmra=none");
    }
    Path file =
        lines(
            "ra,dec,plx,pmra,pmdec,rv,Vmag//150,20,99.99,-99.99,3,-9999,99.99//150,20,,1,1,7,faint");
    assertThat(stars(file))
        .extracting(
            star -> star.astrometry().radialMotion(), Star::radialVelocityKmS, Star::magnitude)
        .containsExactly(tuple(0.0, Double.NaN, Double.NaN), tuple(0.0, 7.0, Double.NaN));
    assertThat(report(file).notes()).anyMatch(note -> note.startsWith("2 cells of Vmag"));
  }

  @Test
  void idsAreReplacedOnlyWhereNothingRefersToThem() throws IOException {
    Path file = lines("id,ra,dec//a,1,2//,1,2//a,1,2");
    List<String> ids = new ArrayList<>();
    ReadReport report =
        CatalogueReader.readSky(file, ReadOptions.DEFAULT, "", star -> ids.add(star.id()));
    assertThat(ids).containsExactly("a", "row2", "a_row3");
    assertThat(report.notes())
        .anyMatch(n -> n.contains("no id"))
        .anyMatch(n -> n.contains("repeated"));
    assertRefused(() -> stars(file), "line 3", "--column source_id=none");
    assertThat(stars(file, column("source_id", "none")))
        .extracting(Star::id)
        .containsExactly("1", "2", "3");
  }

  @Test
  void idsThatWentThroughNumbersAreRestoredOrNoted() throws IOException {
    assertThat(stars(lines("id ra dec//1.200000000000000000e+01 1 2")).get(0).id()).isEqualTo("12");
    assertThat(report(lines("id,ra,dec//5853498713190520000,1,2")).notes())
        .anyMatch(n -> n.contains("spreadsheet"));
    assertThat(report(lines("id,ra,dec//5853498713190525696,1,2")).notes())
        .noneMatch(n -> n.contains("spreadsheet"));
  }
}
