package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Tcb;
import org.sphaera.error.BadInputException;
import org.sphaera.input.catalogue.PriorReader;
import org.sphaera.input.epoch.EpochReader;

/** Tables whose values mean something else than they seem to, each kind once. */
class DoubtfulInputsTest {
  private static final String EPOCHS =
      "obs_time_tcb,centroid_pos_al,centroid_pos_error_al,scan_pos_angle,parallax_factor_al";
  private static final String PRIOR =
      "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,ra_error,dec_error,parallax_error,pmra_error,pmdec_error";

  @TempDir Path folder;
  private final List<EpochAstrometry> sources = new ArrayList<>();
  private final List<PriorStar> priors = new ArrayList<>();

  private Path file(String name, String... lines) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.write(folder.resolve(name), List.of(lines));
  }

  private String epochs(Path path) {
    return String.join(" ", EpochReader.read(path, ReadOptions.DEFAULT, sources::add).notes());
  }

  private String prior(String... lines) throws IOException {
    return String.join(
        " ", PriorReader.read(file("prior.csv", lines), ReadOptions.DEFAULT, priors::add).notes());
  }

  @Test
  void aTimeInTwoColumnsIsTheirSum() throws IOException {
    epochs(
        file(
            "pair.csv",
            EPOCHS.replace("obs_time_tcb", "time.jd1,time.jd2"),
            "2457000.0,0.25,1,0.1,30,0.5"));
    assertThat(Tcb.julianDate(sources.get(0).ccds().get(0).barycentricTime()))
        .isCloseTo(2457000.25, within(1e-8));
  }

  @Test
  void anAngleMayComeAsItsSineAndCosine() throws IOException {
    epochs(
        file(
            "sine.csv",
            EPOCHS.replace("scan_pos_angle", "sin_scan_pos_angle,cos_scan_pos_angle"),
            "2457000.5,1,0.1,0.6,-0.8,0.5"));
    assertThat(sources.get(0).ccds().get(0).scanAngle())
        .isCloseTo(Math.atan2(0.6, -0.8), within(1e-12));
  }

  @Test
  void aFillValueIsNoMeasurement() throws IOException {
    assertThat(
            epochs(
                file("filled.csv", EPOCHS, "2457000.5,1,0.1,30,0.5", "2457001.5,1e+20,0.1,80,0.5")))
        .contains("1e+20 in line 3");
    assertThat(sources.get(0).ccds()).hasSize(1);
  }

  @Test
  void aFolderIsATableAndItsSourcesMaySpanItsFiles() throws IOException {
    file("parts/a.csv", "source_id," + EPOCHS, "7,2457000.5,1,0.1,30,0.5");
    file("parts/b.csv", "source_id," + EPOCHS, "7,2457001.5,2,0.1,80,0.5");
    file("parts/c.csv");
    file("parts/_SUCCESS", "done");
    assertThat(epochs(folder.resolve("parts"))).contains("c.csv");
    assertThat(sources).singleElement().satisfies(source -> assertThat(source.ccds()).hasSize(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{\"metadata\": [], \"data\": []}|JSON",
        "time [d],centroid_pos_al,centroid_pos_error_al,scan_pos_angle,parallax_factor_al;-900.5,1,0.1,30,0.5;800.5,1,0.1,90,0.5|before Gaia flew"
      })
  void whatCannotBeReadRightlyIsRefusedByName(String text, String message) {
    assertThatThrownBy(() -> epochs(file("table.txt", text.split(";"))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPriorsRowOfZerosIsSkippedAndAnEpochMayHaveAnExponent() throws IOException {
    assertThat(
            prior(
                PRIOR,
                "1,2.016000000000000000e+03,10,20,1,2,3,0.02,0.02,0.02,0.02,0.02",
                "2,2016,11,21,0,0,0,0.5,0.5,0,0,0"))
        .contains("no five-parameter solution");
    assertThat(priors).hasSize(1);
  }

  @Test
  void aCovarianceServesForItsCorrelation() throws IOException {
    assertThat(prior(PRIOR + ",ra_pmra_cov", "1,2016,10,20,1,2,3,0.02,0.02,0.02,0.02,0.02,-0.0003"))
        .contains("ra_dec_corr")
        .doesNotContain("ra_pmra_corr");
  }

  @Test
  void errorsInDegreesAreNotTakenForMas() {
    assertThatThrownBy(() -> prior(PRIOR, "1,2016,10,20,1,2,3,5.6e-9,5.6e-9,0.02,0.02,0.02"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no credible error");
  }
}
