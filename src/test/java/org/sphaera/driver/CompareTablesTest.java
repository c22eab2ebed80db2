package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.comparison.Comparison;
import org.sphaera.input.catalogue.PriorReader;
import org.sphaera.pipeline.Runner;
import org.sphaera.table.ReadOptions;

/**
 * Two tables of the same near stars, of which the second lacks something. The first spins at 100
 * uas/yr about z.
 */
class CompareTablesTest {
  private static final double SPIN_MAS_YR = 0.1;

  @TempDir Path folder;

  private Path table(
      String name,
      double epoch,
      double spin,
      String header,
      BiFunction<Integer, Astrometry, String> row)
      throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<String> lines = new ArrayList<>(List.of(header));
    for (int i = 1; i <= 60; i++) {
      double dec = Math.toDegrees(Math.asin(random.nextDouble(-0.95, 0.95)));
      Astrometry now =
          new Astrometry(
              random.nextDouble(360),
              dec,
              200,
              2000 * random.nextGaussian() + spin * Math.cos(Math.toRadians(dec)),
              2000 * random.nextGaussian(),
              Astrometry.radialMotion(50, 200));
      lines.add(row.apply(i, now.propagated(epoch - 2016)));
    }
    return Files.write(folder.resolve(name), lines);
  }

  private static String cells(Object... cells) {
    return Stream.of(cells).map(String::valueOf).collect(Collectors.joining(","));
  }

  private Comparison against(Path second, ReadOptions both, ReadOptions own) throws IOException {
    Path first =
        table(
            "first.csv",
            2016,
            SPIN_MAS_YR,
            "name,ref_epoch,ra,dec,parallax,pmra,pmdec,rv,e_ra,e_dec,e_plx,e_pmra,e_pmdec",
            (i, a) ->
                cells(
                    "HD " + i,
                    2016,
                    a.ra(),
                    a.dec(),
                    a.parallax(),
                    a.pmra(),
                    a.pmdec(),
                    50,
                    "0.02,0.02,0.02,0.02,0.02"));
    return new Sphaera(Runner.direct()::start, Listener.SILENT, both)
        .compare(first, ReadOptions.DEFAULT, second, own);
  }

  private static void assertFrame(Comparison comparison, double orientationZ, double spinZ) {
    assertThat(comparison.sources()).isEqualTo(60);
    assertThat(comparison.frame("orientation_z").value()).isCloseTo(orientationZ, within(0.02));
    assertThat(comparison.frame("orientation_x").value()).isCloseTo(0, within(0.02));
    assertThat(comparison.frame("spin_z").value()).isCloseTo(spinZ, within(0.002));
    assertThat(comparison.notes())
        .noneMatch(note -> note.contains("outliers") || note.contains("scatter"));
  }

  @Test
  void aVelocityServesBothSidesAndAnOptionOne() throws IOException {
    Path second =
        table(
            "second.csv",
            2011,
            0,
            "number,ra,dec,parallax,pmra,pmdec",
            (i, a) -> cells(i, a.ra(), a.dec(), a.parallax(), a.pmra(), a.pmdec()));
    ReadOptions options = new ReadOptions(Map.of("source_id", "number"), null, 2011, "");
    assertFrame(against(second, ReadOptions.DEFAULT, options), 0, SPIN_MAS_YR);
    assertFrame(against(second, options, ReadOptions.DEFAULT), 0, SPIN_MAS_YR);
    assertThatThrownBy(
            () -> against(second, new ReadOptions(Map.of("parallax", "typo"), null), options))
        .hasMessageContaining("parallax=typo");
  }

  @Test
  void positionsAloneAreMetAtTheirEpoch() throws IOException {
    Comparison comparison =
        against(
            table(
                "second.csv",
                2026,
                0,
                "id,pos_epoch,ra,dec",
                (i, a) -> cells(i, 61041, a.ra(), a.dec())),
            ReadOptions.DEFAULT,
            ReadOptions.DEFAULT);
    assertThat(comparison.epoch()).isCloseTo(2026, within(1e-9));
    assertFrame(comparison, 10 * SPIN_MAS_YR, Double.NaN);
    assertThat(comparison.second()).isEqualTo("second.csv");
  }

  @Test
  void rowsOfZerosAreNotMeasured() throws IOException {
    Path second =
        table(
            "second.csv",
            2026,
            0,
            "id,ref_epoch,ra,dec,parallax,pmra,pmdec,e_plx,e_pmra,e_pmdec",
            (i, a) ->
                cells(
                    i,
                    2026,
                    a.ra(),
                    a.dec(),
                    i % 3 > 0
                        ? "0,0,0,0,0,0"
                        : cells(a.parallax(), a.pmra(), a.pmdec(), "0.01,0.01,0.01")));
    Comparison comparison = against(second, ReadOptions.DEFAULT, ReadOptions.DEFAULT);
    assertFrame(comparison, 0, SPIN_MAS_YR);
    assertThat(comparison.frame("parallax_offset").value()).isCloseTo(0, within(1e-3));
  }

  @Test
  void theIcrfIsReadAsItIsPublished() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("icrf.txt"),
            """
        ICRF Designation        IERS Des. Inf.  Right Ascension       Declination          Uncertainty               Corr.
                                                h  m  s               o  '  "              s              "
        ICRF J060000.0-003000    0557-005       06 00 00.00000000    -00 30 00.0000000     0.00001000     0.0002000  0.5000   56500.0  52000.0  57700.0     4    200      0
        ICRF J120000.0+600000    1157+602  D    12 00 00.00000000     60 00 00.0000000     0.00001000     0.0002000 -0.2500   56500.0  52000.0  57700.0     4    200      0
        """);
    List<PriorStar> stars = new ArrayList<>();
    PriorReader.readAny(file, ReadOptions.DEFAULT, true, stars::add);
    assertThat(stars)
        .extracting(entry -> entry.star().id(), entry -> entry.star().astrometry().dec())
        .containsExactly(tuple("0557-005", -0.5), tuple("1157+602", 60.0));
    assertThat(Arrays.copyOf(stars.get(1).covariance(), 2))
        .containsExactly(new double[] {75 * 75, -0.25 * 75 * 200}, within(1e-6));
  }
}
