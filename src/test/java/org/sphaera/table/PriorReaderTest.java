package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.SharedData;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.input.catalogue.PriorReader;
import org.sphaera.input.catalogue.SourceIds;
import org.sphaera.table.read.ReadReport;

class PriorReaderTest extends TableFixture {
  private static final String GAIA =
      "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,ra_error,dec_error,parallax_error,pmra_error,pmdec_error";
  private static final String ROW = "//7,2016,150,20,3,4,5,1,2,3,4,5";

  private static List<PriorStar> priors(Path file) {
    List<PriorStar> stars = new ArrayList<>();
    PriorReader.read(file, ReadOptions.DEFAULT, stars::add);
    return stars;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        GAIA
            + ",ra_dec_corr,ra_parallax_corr,ra_pmra_corr,ra_pmdec_corr,dec_parallax_corr,dec_pmra_corr,dec_pmdec_corr,parallax_pmra_corr,parallax_pmdec_corr,pmra_pmdec_corr",
        "Source,Epoch,RA_ICRS,DE_ICRS,Plx,pmRA,pmDE,e_RA_ICRS,e_DE_ICRS,e_Plx,e_pmRA,e_pmDE,RADEcor,RAPlxcor,RApmRAcor,RApmDEcor,DEPlxcor,DEpmRAcor,DEpmDEcor,PlxpmRAcor,PlxpmDEcor,pmRApmDEcor",
        "HIP,x,RAdeg,DEdeg,Plx,pmRA,pmDE,e_RAdeg,e_DEdeg,e_Plx,e_pmRA,e_pmDE,DE:RA,Plx:RA,pmRA:RA,pmDE:RA,Plx:DE,pmRA:DE,pmDE:DE,pmRA:Plx,pmDE:Plx,pmDE:pmRA"
      })
  void errorsAndCorrelationsBecomeACovariance(String header) throws IOException {
    PriorStar star =
        priors(lines(header + ROW + ",.01,.02,.03,.04,.05,.06,.07,.08,.09,.10")).get(0);
    double[] mas2 = {
      1, .02, .06, .12, .20, .02, 4, .30, .48, .70, .06, .30, 9, .96, 1.35, .12, .48, .96, 16, 2,
      .20, .70, 1.35, 2, 25
    };
    assertThat(star.covariance())
        .containsExactly(DoubleStream.of(mas2).map(v -> v * 1e6).toArray(), within(1e-6));
    assertThat(star.star().epoch()).isEqualTo(header.startsWith("HIP") ? 1991.25 : 2016);
  }

  @Test
  void whatIsAbsentIsNoted() throws IOException {
    Path file = lines(GAIA + ROW + "//8,2016,150,20,,,,1,2,,,");
    ReadReport report = PriorReader.read(file, ReadOptions.DEFAULT, star -> {});
    assertThat(report.skipped()).isEqualTo(1);
    assertThat(report.notes())
        .anyMatch(n -> n.contains("no correlations"))
        .anyMatch(n -> n.contains("five-parameter"));
    assertThat(priors(file)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,ra,dec,parallax,pmra,pmdec//7,1,2,3,4,5|no column ra_error",
        GAIA + "//7,,150,20,3,4,5,1,2,3,4,5|line 2: the star has no epoch",
        GAIA + "//7,2016,150,20,3,4,5,-1,2,3,4,5|line 2: ra_error",
        GAIA + ",ra_dec_corr,ra_pmra_corr,dec_pmra_corr" + ROW + ",.9,.9,-.9|not positive definite"
      })
  void whatCannotServeIsRefused(String text, String words) throws IOException {
    Path file = lines(text);
    assertRefused(() -> priors(file), file.toString(), words);
  }

  @Test
  void hipparcosIsReadAsPublished() {
    List<PriorStar> stars = priors(SharedData.file("catalogues/hip_main_subset.dat.gz"));
    assertThat(stars).hasSize(9928).allMatch(star -> star.star().epoch() == 1991.25);
  }

  @Test
  void aListOfSourcesNeedsOnlyIds() throws IOException {
    assertThat(
            SourceIds.read(
                lines("source_id//5853498713190525697//HD 1//5853498713190525697"),
                ReadOptions.DEFAULT))
        .containsExactly("5853498713190525697", "HD 1");
  }
}
