package org.sphaera.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.report.ComparisonReport;
import org.sphaera.table.ReadOptions;

/** Matching by position, the frame by magnitude, and each star's anomaly. */
class MatchingTest {
  private static final String HEADER =
      "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,parallax_error,pmra_error,pmdec_error,phot_g_mean_mag\n";

  @TempDir Path folder;

  private static Stars stars(List<Astrometry> places) {
    Stars stars = new Stars();
    places.forEach(
        place ->
            stars.accept(
                new PriorStar(
                    new Star("" + stars.size(), 2016, place, 12, false), new double[25])));
    return stars;
  }

  /** Crowds about a pole, about RA 0, and across the border of two zones. */
  @ParameterizedTest
  @CsvSource({"1, 89.99, 8", "2, 0, 8", "3, -40, 8", "4, 10, 200"})
  void pairsAreThoseThatASearchOfAllWouldFind(int seed, double dec, double radius) {
    Random random = new Random(seed);
    Triad centre = Triad.at(0, dec * Units.DEG);
    double size = 60 * radius * Units.ARCSEC;
    Supplier<List<Astrometry>> crowd =
        () ->
            Stream.generate(
                    () ->
                        centre
                            .r()
                            .plus(centre.p().times(size * (random.nextDouble() - 0.5)))
                            .plus(centre.q().times(size * (random.nextDouble() - 0.5))))
                .map(r -> Astrometry.at(r.times(1 / r.norm()), 0, Vec3.ZERO, 0))
                .limit(600)
                .toList();
    List<Astrometry> first = crowd.get();
    List<Astrometry> second = crowd.get();
    BiFunction<Astrometry, List<Astrometry>, int[]> near =
        (star, others) ->
            IntStream.range(0, others.size())
                .filter(
                    i ->
                        others.get(i).triad().r().minus(star.triad().r()).norm()
                            < radius * Units.ARCSEC)
                .toArray();
    List<String> expected = new ArrayList<>();
    int ambiguous = 0;
    for (int i = 0; i < first.size(); i++) {
      int[] partners = near.apply(first.get(i), second);
      if (partners.length == 1 && near.apply(second.get(partners[0]), first).length == 1) {
        expected.add(i + "-" + partners[0]);
      } else if (partners.length > 0) {
        ambiguous++;
      }
    }
    List<String> notes = new ArrayList<>();
    List<String> found = new ArrayList<>();
    new PositionMatch(radius, 2016)
        .of(stars(first), stars(second), notes::add)
        .forEach(pair -> found.add(pair.id() + "-" + pair.otherId()));
    assertThat(found).hasSizeGreaterThan(50).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(notes.get(0))
        .contains(ambiguous + " stars of the first catalogue whose match is ambiguous");
  }

  /**
   * More stars than a sample or a pile holds. The bright ones spin about z, and star 7 has a
   * companion.
   */
  @Test
  void brightStarsHaveASpinOfTheirOwn() throws IOException {
    Random random = new Random(5);
    StringBuilder first = new StringBuilder(HEADER);
    StringBuilder second = new StringBuilder("source_id,ref_epoch,ra,dec,parallax,pmra,pmdec\n");
    int count = 25_000;
    for (int i = 0; i < count; i++) {
      Astrometry a =
          new Astrometry(
              random.nextDouble(360),
              Math.toDegrees(Math.asin(random.nextDouble(-1, 1))),
              5,
              300,
              -200,
              0);
      Astrometry b = a.propagated(-24.75);
      int magnitude = i % 4 == 0 ? 10 : 16;
      double spin = magnitude < 13 ? 0.08 * Math.cos(Math.toRadians(a.dec())) : 0;
      first.append(
          "%d,2016,%s,%s,5,%s,%s,0.03,0.03,0.03,%d%n"
              .formatted(
                  i,
                  a.ra(),
                  a.dec(),
                  300 + spin + 0.03 * random.nextGaussian(),
                  -200 + (i == 7 ? 2 : 0) + 0.03 * random.nextGaussian(),
                  magnitude));
      second.append(
          "HIP%d,1991.25,%s,%s,%s,%s,%s%n"
              .formatted(count - i, b.ra(), b.dec(), b.parallax(), b.pmra(), b.pmdec()));
    }
    Comparison found =
        TinyRuns.quick()
            .compare(
                Files.writeString(folder.resolve("a.csv"), first),
                ReadOptions.DEFAULT,
                Files.writeString(folder.resolve("b.csv"), second),
                ReadOptions.DEFAULT,
                new Comparison.Plan(0.1, List.of(13.0)));
    assertThat(found.sources()).isEqualTo(count);
    assertThat(found.disagreement()).contains("the spin of G < 13 differs from that of G > 13 by");
    for (int band = 0; band < 2; band++) {
      Comparison.Parameter spin = found.frameByMagnitude().get(band).frame().get(5);
      assertThat(spin.error())
          .isCloseTo(
              0.03 / Math.sqrt(count * (band == 0 ? 0.25 : 0.75) * 2 / 3), withinPercentage(3));
      assertThat(spin.value()).isCloseTo(band == 0 ? 0.08 : 0, within(3.5 * spin.error()));
    }
    Comparison.Row worst = found.outliers().get(0);
    assertThat(List.of(worst.id(), worst.secondId())).containsExactly("7", "HIP" + (count - 7));
    assertThat(worst.values()[4]).isCloseTo(2, within(0.1));
    List<Comparison.Row> rows =
        StreamSupport.stream(found.differences().spliterator(), false).toList();
    assertThat(rows.stream().map(Comparison.Row::id).toList())
        .isEqualTo(IntStream.range(0, count).mapToObj(Integer::toString).toList());
    assertThat(
            rows.stream()
                .filter(row -> !row.outlier())
                .mapToDouble(Comparison.Row::chi2)
                .average()
                .orElseThrow())
        .isCloseTo(2, within(0.05));
    assertThat(ComparisonReport.write(found, folder.resolve("out")))
        .content()
        .containsSubsequence("bands of magnitude disagree", "Against b.csv");
    assertThat(folder.resolve("out/frame_by_magnitude.csv"))
        .content()
        .startsWith("from,to,sources,parameter,value,error,unit\n,13");
    assertThat(Files.readAllLines(folder.resolve("out/differences.csv"))).hasSize(count + 1);
  }
}
