package org.sphaera.input.catalogue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.SharedData;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.TableFixture;
import org.sphaera.table.read.ReadReport;

class CatalogueReaderTest extends TableFixture {

  @ParameterizedTest
  @CsvSource({
    "1712337806100O-result.ecsv, 5, 2, 6636090334814214528, 2016, 280.0002534562339, 0.05755191318641077",
    "edr3_cone_semicolon.tsv, 1596, 215, 2061130375579455744, 2016, 305.94225359198, 1.2775",
    "gaia-hrd.csv, 12366, 0, 5542245319386060288, NaN, 128.0828739311767, 10.911685483655317",
    "gdr2_sm.vot, 100, 0, 2171228499260003840, 2015.5, 321.33207658973924, 0.37942247861081446",
    "gdr3_sm.fits, 1000, 0, 4267180339403392768, 2016, 286.7169128963743, 1.08492385925788",
    "hip_main_subset.dat.gz, 9933, 5, 19, 1991.25, 0.05331696, 4.12"
  })
  void readsPublishedCatalogues(
      String name, int rows, long completed, String id, double epoch, double ra, double parallax) {
    List<Star> stars = new ArrayList<>();
    ReadReport report =
        CatalogueReader.read(
            SharedData.file("catalogues/" + name), ReadOptions.DEFAULT, stars::add);
    assertThat(stars).hasSize(rows);
    assertThat(List.of(report.rows(), report.skipped(), report.completed()))
        .containsExactly((long) rows, 0L, completed);
    Star first = stars.get(0);
    assertThat(
            List.of(
                first.id(), first.epoch(), first.astrometry().ra(), first.astrometry().parallax()))
        .isEqualTo(List.of(id, epoch, ra, parallax));
  }

  @Test
  void hipparcosStarsWithoutAstrometryKeepTheirSexagesimalPosition() {
    Path file = SharedData.file("catalogues/hip_main_subset.dat.gz");
    assertThat(report(file).notes())
        .contains("5 stars had no parallax; 0 was used (120412, 31067, 55203, 78727, 115125).");
    Astrometry star =
        stars(file).stream()
            .filter(s -> s.id().equals("78727"))
            .findFirst()
            .orElseThrow()
            .astrometry();
    assertThat(star.ra()).isCloseTo(241.090125, within(1e-9));
    assertThat(star.dec()).isCloseTo(-11.3735556, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ra,dec            | 360,90                       | 0      | 90
      ra,dec            | 12:30:00,-00:30:00           | 187.5  | -0.5
      RAJ2000,DEJ2000   | 12 30 36.0,+10 15            | 187.65 | 10.25
      ra,dec            | 1h30m00s,-5d06m00s           | 22.5   | -5.1
      ra [h],de [arcsec]| 2,-7200                      | 30     | -2
      RArad,DErad       | 3.141592653589793,1.57079632680 | 180 | 90
      """)
  void coordinatesBecomeDegrees(String header, String row, double ra, double dec)
      throws IOException {
    Astrometry star = stars(file(header + "\n" + row)).get(0).astrometry();
    assertThat(new double[] {star.ra(), star.dec()})
        .containsExactly(new double[] {ra, dec}, within(1e-12));
  }

  @Test
  void readsEveryOptionalColumn() throws IOException {
    Path file =
        file(
            """
        id,ra,dec,plx,pmRA,pmDE,RV,epoch,Gmag,frameReference
        ,deg,deg,arcsec,arcsec/yr,uas.yr**-1,m/s,yr,mag,
        18446744073709551617,1,2,0.5,-0.25,4000,-110000,J2016.0,9.5,yes
        """);
    Astrometry expected = new Astrometry(1, 2, 500, -250, 4, Astrometry.radialMotion(-110, 500));
    assertThat(stars(file))
        .containsExactly(new Star("18446744073709551617", 2016, expected, 9.5, true, -110));
  }

  @Test
  void skippedAndCompletedRowsAreReported() throws IOException {
    Path file = file("ra,dec,parallax,pmra,pmdec\n1,2,,3,4\n,2,1,1,1\n5,6,7,8,9\n");
    assertThat(stars(file)).extracting(Star::id).containsExactly("1", "3");
    ReadReport report = report(file);
    assertThat(List.of(report.rows(), report.skipped(), report.completed()))
        .containsExactly(3L, 1L, 1L);
    assertThat(report.notes())
        .anyMatch(note -> note.contains("row numbers serve as ids"))
        .contains(
            "1 row had no position and could not be used (line 3).",
            "1 star had no parallax; 0 was used (1).");
  }

  @Test
  void theUserMayNameColumnsAndUnits() throws IOException {
    Path file = file("MyRA,dec\n3.141592653589793,2\n");
    assertRefused(() -> stars(file), "no column ra", "MyRA, dec", "--column ra=");
    assertThat(stars(file, column("RA", "myra:rad")).get(0).astrometry().ra())
        .isCloseTo(180, within(1e-12));
    assertRefused(() -> stars(file, column("ra", "Other")), "Other (from --column ra)");
    assertRefused(() -> column("rah", "x"), "rah", "source_id, ra, dec");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      name,mag/a,1                | no coordinates
      ra,dec/361,0                | outside 0 to 360
      ra,dec/1,-90.1              | outside -90 to 90
      ra,dec/12:61:00,0           | more than 60
      ra [deg],dec/12:30:00,0     | looks like hours
      ra,dec,plx [px]/1,2,3       | the unit "px"
      ra,dec,plx/1,2,-999         | placeholder
      ra,dec,plx/1,2,1e999        | not a finite number
      ra,dec,pmra,ref_epoch/1,2,3,17 | not a Julian year
      id,ra,dec/a,,               | no row has coordinates
      id,ra,dec/,1,2              | is not an id
      id,ra,dec/a,1,2/b,1,2/a,3,4 | duplicate id "a" in line 2 and line 4
      """)
  void badCataloguesAreRefused(String lines, String words) throws IOException {
    Path file = file(lines.replace('/', '\n'));
    assertRefused(() -> stars(file), words);
  }

  @Test
  void duplicatesAreFoundAfterTheIdsHaveMovedToDisk() throws IOException {
    String ids = IntStream.range(0, 3000).mapToObj(i -> i + "\n").collect(Collectors.joining());
    Layout layout = new Layout("a list", List.of(Field.SOURCE_ID), List.of());
    Path file = file("id\n" + ids + "7\n");
    try (UniqueIds unique = new UniqueIds(file, 100)) {
      Table.read(
          file,
          layout,
          ReadOptions.DEFAULT,
          table -> {
            while (table.next()) {
              unique.add(table.cell(Field.SOURCE_ID).id(), table);
            }
          });
      assertRefused(unique::finish, "\"7\" in line 9 and line 3002");
    }
  }
}
