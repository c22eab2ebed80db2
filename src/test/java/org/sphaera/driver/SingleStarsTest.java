package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.SharedData;
import org.sphaera.TinyRuns;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.EpochWeights;
import org.sphaera.weights.Motion;

/** From mock data to a verdict on each star. */
class SingleStarsTest {
  private static final String HEADER =
      "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,phot_g_mean_mag,period,eccentricity,t_periastron,a0,inclination,arg_periastron,node\n";
  private static final Scenario EXACT = Scenario.DEFAULTS.with(Keys.NOISE_ADDED, false);

  @TempDir Path folder;

  private Path mock(Scenario scenario, String stars, String name) throws IOException {
    Path catalogue = Files.writeString(folder.resolve("stars.csv"), HEADER + stars);
    new Mock(scenario, Mock.DR4.from(), Mock.DR4.until())
        .write(catalogue, ReadOptions.DEFAULT, folder.resolve(name));
    return folder.resolve(name);
  }

  private static List<SingleFits.Fit> fit(Path path, EpochWeights weights, Motion motion) {
    List<SingleFits.Fit> fits = new ArrayList<>();
    new SingleFits(2017.5, weights, Double.NaN, motion, true, null)
        .forEach(List.of(path), ReadOptions.DEFAULT, fits::add);
    return fits;
  }

  private static EpochAstrometry only(Path file) {
    List<EpochAstrometry> sources = new ArrayList<>();
    EpochReader.read(file, ReadOptions.DEFAULT, sources::add);
    return sources.get(0);
  }

  /** The orbit is turned in space here, where the product has Thiele-Innes elements. */
  @ParameterizedTest
  @ValueSource(strings = {"csv", "fits", "vot", "parquet"})
  void aMockOrbitIsKeplers(String format) throws IOException {
    EpochAstrometry star =
        only(
            mock(
                EXACT,
                "1,2017.5,295,15,2,-28,-155,11,900,0.7,100,27,110,78,136\n",
                "mock." + format));
    assertThat(star.ccds()).hasSizeGreaterThan(500);
    for (EpochAstrometry.Ccd ccd : star.ccds()) {
      double years = Tcb.julianYear(ccd.barycentricTime()) - 2017.5;
      double mean = 2 * Math.PI * (365.25 * years - 100) / 900;
      double anomaly = mean;
      for (int round = 0; round < 100; round++) {
        anomaly = mean + 0.7 * Math.sin(anomaly);
      }
      double radius = 27 * (1 - 0.7 * Math.cos(anomaly));
      double fromNode =
          Math.toRadians(78) + 2 * Math.atan(Math.sqrt(1.7 / 0.3) * Math.tan(anomaly / 2));
      double fromScan = ccd.scanAngle() - Math.toRadians(136);
      double orbit =
          radius
              * (Math.cos(fromNode) * Math.cos(fromScan)
                  + Math.sin(fromNode) * Math.cos(Math.toRadians(110)) * Math.sin(fromScan));
      double single =
          2 * ccd.parallaxFactor()
              + years * (-28 * Math.sin(ccd.scanAngle()) - 155 * Math.cos(ccd.scanAngle()));
      assertThat(ccd.positionMas()).isCloseTo(single + orbit, within(1e-4));
    }
  }

  @Test
  void anAccelerationAndAJerkAreThoseOfADenseFit() throws IOException {
    Path file =
        mock(Scenario.DEFAULTS, "1,2017.5,40,-30,2,5,-3,12,9000,0.3,0,20,40,10,70\n", "mock.csv");
    List<EpochAstrometry.Ccd> ccds = only(file).ccds();
    DMatrixRMaj design = new DMatrixRMaj(ccds.size(), 9);
    DMatrixRMaj data = new DMatrixRMaj(ccds.size(), 1);
    for (int i = 0; i < ccds.size(); i++) {
      EpochAstrometry.Ccd ccd = ccds.get(i);
      double t = Tcb.julianYear(ccd.barycentricTime()) - 2017.5;
      double[] powers = {t * t / 2, t * t * t / 6, 1, t};
      for (int k = 0; k < 8; k++) {
        design.set(
            i,
            k,
            powers[k / 2]
                * (k % 2 == 0 ? Math.sin(ccd.scanAngle()) : Math.cos(ccd.scanAngle()))
                / ccd.errorMas());
      }
      design.set(i, 8, ccd.parallaxFactor() / ccd.errorMas());
      data.set(i, ccd.positionMas() / ccd.errorMas());
    }
    DMatrixRMaj x = new DMatrixRMaj(9, 1);
    CommonOps_DDRM.solve(design, data, x);
    SingleFits.Fit fit = fit(file, EpochWeights.FORMAL, Motion.JERK).get(0);
    assertThat(fit.terms()).containsExactly(Arrays.copyOf(x.data, 4), within(1e-8));
    assertThat(fit.source().astrometry().parallax()).isCloseTo(x.get(8), within(1e-8));
    assertThat(fit.unitWeightError()).isGreaterThan(2);
    assertThat(fit(file, EpochWeights.ROBUST, Motion.AUTO).get(0).terms()[0])
        .isCloseTo(x.get(0), within(0.1));
  }

  /** An error of the attitude is one that a transit's CCDs share. */
  @Test
  void singleStarsAreNotGivenAnAccelerationThoughTheirCcdsShareAnError() throws IOException {
    SplittableRandom sky = new SplittableRandom(5);
    String stars =
        IntStream.range(0, 150)
            .mapToObj(
                i ->
                    i
                        + ",2017.5,"
                        + sky.nextDouble(360)
                        + ","
                        + sky.nextDouble(-70, 70)
                        + ",1,2,3,12,,,,,,,\n")
            .collect(Collectors.joining());
    List<SingleFits.Fit> fits =
        fit(
            mock(Scenario.DEFAULTS.with("attitude.wander_arcsec", "0.0003"), stars, "mock.parquet"),
            EpochWeights.ROBUST,
            Motion.AUTO);
    assertThat(fits)
        .hasSize(150)
        .allMatch(fit -> fit.unitWeightError() > 1.4)
        .filteredOn(fit -> !Double.isNaN(fit.terms()[0]))
        .hasSizeLessThan(3);
  }

  @Test
  @Tag("slow")
  void anExportOfThePreReleaseGivesBackItsAnswersAndTheOddStarsAreNamed() {
    Path file = SharedData.file("gaia-epoch/GAIA_DR4_PRERELEASE_EPOCH_ASTROMETRY_RAW.xml");
    TinyRuns.quick()
        .importEpochAstrometry(
            List.of(file),
            Scenario.DEFAULTS.with(AttitudeKeys.PRIOR_MAS, 0.0),
            folder.resolve("run"));
    Run run = TinyRuns.quick().solve(folder.resolve("run"), s -> s);
    assertThat(run.summary().notes())
        .anyMatch(note -> note.startsWith("3 of the 12") && note.contains("4318465066420528000"));
    run.export(Export.EPOCH_ASTROMETRY, folder.resolve("back.vot"));
    assertThat(parallaxes(folder.resolve("back.vot")))
        .containsExactly(parallaxes(file), within(1e-9));
  }

  private static double[] parallaxes(Path file) {
    return fit(file, EpochWeights.ARCHIVE, Motion.LINEAR).stream()
        .mapToDouble(fit -> fit.source().astrometry().parallax())
        .sorted()
        .toArray();
  }

  @Test
  void aNearStarKeepsItsPerspectiveAtAnotherEpoch() throws IOException {
    Path stars =
        Files.writeString(
            folder.resolve("near.csv"),
            "source_id,ref_epoch,ra,dec,parallax,pmra,pmdec,rv,gmag\n1,2015,269,5,547,-800,10360,-110,9\n");
    new Mock(EXACT, Mock.DR4.from(), Utc.parse("2016-06-01"))
        .write(stars, ReadOptions.DEFAULT, folder.resolve("near.fits"));
    List<SolvedSource> fits = new ArrayList<>();
    new SingleFits(2015, EpochWeights.FORMAL, Double.NaN, Motion.LINEAR, true, null)
        .forEach(folder.resolve("near.fits"), ReadOptions.DEFAULT, fits::add);
    assertThat(new Astrometry(269, 5, 547, -800, 10360, 0).correctionTo(fits.get(0).astrometry()))
        .containsOnly(new double[] {0}, within(8.0));
  }

  @Test
  void aMockHasTenTimesAndOnlyTheAttitudeErrorThatTheArchiveLeaves() throws IOException {
    String star = "1,2017.5,100,20,5,1,1,12,,,,,,,\n";
    double[] calm = only(mock(EXACT, star, "calm.csv")).positionMas();
    double[] shaken =
        only(mock(EXACT.with(AttitudeKeys.THRUSTER_UAS, 30.0), star, "shaken.csv")).positionMas();
    assertThat(
            Math.sqrt(
                IntStream.range(0, calm.length)
                    .mapToDouble(i -> Math.pow(shaken[i] - calm[i], 2))
                    .average()
                    .orElseThrow()))
        .isBetween(0.024, 0.036);
    assertThat(Files.readString(folder.resolve("calm.csv")))
        .doesNotContainPattern("[(\\[]0, \\d{18}")
        .containsPattern("(\\d{18}, ?){9}\\d{18}");
    assertThat(
            EpochReader.read(folder.resolve("calm.csv"), ReadOptions.DEFAULT, source -> {}).notes())
        .isEmpty();
  }

  @Test
  @Tag("slow")
  void anImportKeepsACataloguesFlagsAndColumnsFromCycleToCycle() throws IOException {
    Path epochs =
        new MockEpochs(0, 1, 0, 1).write(folder.resolve("epochs.csv"), 0, 6, "2016-09-01");
    Path flags =
        Files.writeString(
            folder.resolve("flags.csv"), "source_id,frame_reference,cls\n1,true,7\n2,false,8\n");
    Run run =
        TinyRuns.quick()
            .importEpochAstrometry(
                List.of(epochs),
                flags,
                Scenario.DEFAULTS.with(ColumnKeys.KEEP_COLUMNS, List.of("cls")),
                folder.resolve("first"));
    TinyRuns.quick().solve(run.directory(), same -> same);
    Run next =
        TinyRuns.quick()
            .reprocess(
                run.directory(),
                new Sphaera.Changes(
                    null, null, null, null, s -> s.with(FrameKeys.ZERO_PARALLAX, true)),
                folder.resolve("next"));
    assertThat(TinyRuns.sources(next))
        .filteredOn(SolvedSource::parallaxHeld)
        .singleElement()
        .satisfies(
            source -> {
              assertThat(source.source().columns().get("cls")).isEqualTo(7);
              assertThat(source.astrometry().parallax()).isZero();
            });
  }
}
