package org.sphaera.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sphaera.SharedData;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.input.epoch.EpochReader;

/** Which rows make a source, in one table and across a zip. */
class EpochSourcesTest extends TableFixture {
  private static final String COLUMNS = "jd,w,sigma,scan_angle,parallax_factor";

  private static String table(String id, int firstDay, int days) {
    return IntStream.range(firstDay, firstDay + days)
        .mapToObj(day -> "%s,%d,%d,0.1,30,0.5\n".formatted(id, 2_457_000 + day, day))
        .collect(Collectors.joining("", "source_id," + COLUMNS + "\n", ""));
  }

  private static List<String> notes(Path file) {
    return EpochReader.read(file, ReadOptions.DEFAULT, source -> {}).notes();
  }

  @Test
  void referencePositionsPartSourcesWhoseIdsAreNotKnown() throws IOException {
    String rows = "//a,10,20,2457000,1,1,30,0//b,110,20,2457000,2,1,30,0//a,10,20,2457001,3,1,30,0";
    assertThat(sources(lines("which,ra0,dec0," + COLUMNS + rows)))
        .extracting(EpochAstrometry::id, EpochAstrometry::positionMas)
        .containsExactly(tuple("table_2", new double[] {2}), tuple("table", new double[] {1, 3}));
    Path oneId = lines("id,ra0,dec0," + COLUMNS + rows.replace('b', 'a'));
    assertRefused(() -> sources(oneId), "line 3", "reference position");
  }

  @Test
  void repeatsAreDroppedButNotOtherCcdsOfTheSameTime() throws IOException {
    Path file =
        lines(
            "ccd,"
                + COLUMNS
                + "//AF1,2457000,1,1,30,0//2,2457000,1,1,30,0//SM,2457000,2,1,30,0//AF1,2457000,1,1,30,0");
    assertThat(sources(file).get(0).ccds())
        .extracting(EpochAstrometry.Ccd::strip)
        .containsExactly(1, 2, 0);
    assertThat(notes(file)).anyMatch(note -> note.startsWith("1 measurement repeated"));
  }

  @Test
  void theStripMayComeFromComponentIndex() throws IOException {
    Path file = lines("component_index," + COLUMNS + "//2,2457000,1,1,30,0//4,2457001,1,1,30,0");
    assertThat(sources(file).get(0).ccds())
        .extracting(EpochAstrometry.Ccd::strip)
        .containsExactly(2, 4);
  }

  @Test
  void everyTableOfAZipIsReadAndACopyCountsOnce() throws IOException {
    Path file =
        file(
            zip(
                "a.csv",
                table("1", 0, 5),
                "README",
                "Some words.",
                "../b.csv",
                table("2", 0, 3),
                "copy/a.csv",
                table("1", 0, 7),
                "__MACOSX/._a.csv",
                "\0\5"));
    assertThat(sources(file))
        .extracting(EpochAstrometry::id, source -> source.ccds().size())
        .containsExactly(tuple("2", 3), tuple("1", 7));
    assertThat(notes(file))
        .anyMatch(n -> n.startsWith("5 measurements repeated"))
        .anyMatch(n -> n.endsWith("(README)."));
    assertThat(folder.resolveSibling("b.csv")).doesNotExist();
  }

  @Test
  void sourcesStayWholeWhenThereAreTooManyRowsToHold() throws IOException {
    String many =
        IntStream.range(1, 61).mapToObj(i -> table("" + i, 0, 900)).collect(Collectors.joining());
    List<EpochAstrometry> sources =
        sources(file(zip("a", table("0", 0, 2), "b", many, "c", table("0", 2, 898))));
    assertThat(sources).hasSize(61).allMatch(source -> source.ccds().size() == 900);
    assertThat(sources).extracting(EpochAstrometry::id).startsWith("1", "2").endsWith("60", "0");
  }

  @Test
  void aZipThatIsDamagedOrOfNoUseIsRefused() throws IOException {
    byte[] whole = zip("a.csv", table("1", 0, 50));
    Path cut = file(Arrays.copyOf(whole, whole.length - 30));
    assertRefused(() -> sources(cut), "damaged or truncated");
    whole[new String(whole, ISO_8859_1).lastIndexOf("PK\1\2") + 16] ^= 1;
    Path altered = file(whole);
    assertRefused(() -> sources(altered), "checksum");
    Path workbook = file(zip("[Content_Types].xml", "<Types/>"));
    assertRefused(() -> sources(workbook), "spreadsheet");
    Path other = file(zip("a.csv", "x,y\n1,2"));
    assertRefused(() -> sources(other), "(a.csv)", "no column obs_time_tcb");
    Path bad = file(zip("a.csv", table("1", 0, 1), "b.csv", table("2", 0, 1).replace("0.1", "x")));
    assertRefused(() -> sources(bad), "(b.csv), line 2");
  }

  @Test
  void theArchivesParquetHoldsWhatItsFitsDoes() {
    EpochAstrometry parquet =
        sources(SharedData.file("gaia-epoch/1_epoch_astrometry.parquet")).get(0);
    EpochAstrometry fits =
        sources(SharedData.file("gaia-epoch/EPOCH_ASTROMETRY-Gaia_DR4_INT2_1.fits")).get(0);
    // Its rows come in another order, and its times are doubles.
    Function<EpochAstrometry.Ccd, List<Number>> values =
        ccd ->
            List.of(
                (double) ccd.time(),
                ccd.strip(),
                ccd.positionMas(),
                ccd.errorMas(),
                ccd.scanAngle(),
                ccd.colourFactor());
    assertThat(parquet.ccds().stream().map(values))
        .containsExactlyInAnyOrderElementsOf(fits.ccds().stream().map(values).toList());
    assertThat(parquet.excessNoiseMas()).isEqualTo(fits.excessNoiseMas());
  }
}
