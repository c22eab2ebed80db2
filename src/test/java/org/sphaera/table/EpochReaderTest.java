package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.SharedData;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Tcb;
import org.sphaera.input.epoch.EpochReader;
import org.sphaera.table.read.ReadReport;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

class EpochReaderTest extends TableFixture {

  /** The five parameters at J2017.5, by least squares with formal weights. */
  private static double[] fit(EpochAstrometry source) {
    int count = source.time().length;
    DMatrixRMaj design = new DMatrixRMaj(count, 5);
    DMatrixRMaj observed = new DMatrixRMaj(count, 1);
    for (int i = 0; i < count; i++) {
      double years = (double) (source.time()[i] - Tcb.ofJulianYear(2017.5)) / Tcb.YEAR;
      double sin = Math.sin(source.scanAngle()[i]);
      double cos = Math.cos(source.scanAngle()[i]);
      double[] row = {sin, cos, source.parallaxFactor()[i], years * sin, years * cos};
      for (int j = 0; j < row.length; j++) {
        design.set(i, j, row[j] / source.errorMas()[i]);
      }
      observed.set(i, source.positionMas()[i] / source.errorMas()[i]);
    }
    DMatrixRMaj solution = new DMatrixRMaj(5, 1);
    CommonOps_DDRM.solve(design, observed, solution);
    return solution.data;
  }

  @Test
  void gaiaBh3GivesThePublishedSolution() {
    EpochAstrometry source = sources(SharedData.file("gaia-epoch/epochast.dat")).get(0);
    assertThat(source.id()).isEqualTo("epochast");
    assertThat(source.time()).hasSize(599);
    assertThat(fit(source))
        .containsExactly(
            new double[] {1.50624, -0.03341, 0.71520, -30.29679, -148.62246}, within(5e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "ecsv", "fits", "votplain.xml", "xml"})
  void everyArchiveFormatGivesThePublishedParallax(String extension) {
    List<EpochAstrometry> sources =
        sources(SharedData.file("gaia-epoch/EPOCH_ASTROMETRY-Gaia_DR4_INT2_1." + extension));
    assertThat(sources).extracting(EpochAstrometry::id).containsExactly("1");
    assertThat(sources.get(0).time()).hasSize(672);
    assertThat(fit(sources.get(0))[2]).isCloseTo(3.06439, within(5e-6));
  }

  @Test
  void interleavedSourcesWithNullsKeepExactTimes() throws IOException {
    Path file =
        file(
            """
        sourceId,ra0,dec0,obsTimeTcb,obsTimeBaryCorr,centroidPosAl,centroidPosErrorAl,scanPosAngle,parallaxFactorAl,usedByAgisAl
        7,10,20,"(151942290263873801, 0, 5000000000000)",2.0,"(1, 2, NaN)","(.1, .1, .1)","(90, 90, 90)",0.5,"(true, true, true)"
        8,,,"[151942290263873803]",0,[4],[0.2],[180],0.25,[true]
        9,,,,,,,,,
        7,10,20,"(151942290263873805, 151942290263873807)",-1,"(5, 6)","(.1, .3)","(0, 0)",0.75,"(false, true)"
        """);
    List<EpochAstrometry> sources = new ArrayList<>();
    ReadReport report = EpochReader.read(file, ReadOptions.DEFAULT, sources::add);
    assertThat(sources)
        .extracting(EpochAstrometry::id, EpochAstrometry::ra)
        .containsExactly(tuple("8", Double.NaN), tuple("7", 10.0));
    EpochAstrometry seven = sources.get(1);
    assertThat(seven.time()).containsExactly(151942290263873803L, 151942290263873806L);
    assertThat(seven.positionMas()).containsExactly(1, 6);
    assertThat(seven.scanAngle()).containsExactly(Math.PI / 2, 0);
    assertThat(seven.parallaxFactor()).containsExactly(0.5, 0.75);
    assertThat(report.skipped()).isEqualTo(1);
    assertThat(report.notes()).contains("1 source had no usable measurement (9).");
  }

  @ParameterizedTest
  @CsvSource({
    "time,2457936.875",
    "time,2017.5",
    "mjd,57936.375",
    "t [yr],2017.5",
    "obs_time_tcb,236682000000000000"
  })
  void flatTablesMayCountTimeInAnyUsualWay(String name, String value) throws IOException {
    Path file = file(name + ",w,sigma,scan_angle,parallax_factor\n" + value + ",1,0.1,30,0.5\n");
    assertThat(sources(file).get(0).time()).containsExactly(Tcb.ofJulianYear(2017.5));
  }

  @Test
  void anglesThatLookLikeRadiansNeedAUnit() throws IOException {
    Path file = file("year,w,sigma,psi,parallax_factor\n2015,1,1,-3,0\n2016,1,1,2,0\n");
    assertRefused(() -> sources(file), "looks like radians");
    assertThat(sources(file, column("scan_pos_angle", "psi:rad")).get(0).scanAngle())
        .containsExactly(new double[] {-3, 2}, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "1.5 1 1 30 0;is no Julian date",
        "2015 1 0 30 0;not a positive error",
        "2015 (1.5) 1 30 0;is not a number",
        "2015 1 1 30 NaN;no measurement is usable",
        "[2015] [1,2] 1 30 0;has 2 values"
      })
  void badRowsAreRefused(String row, String words) throws IOException {
    Path file = file("time w sigma psi parallax_factor\n" + row);
    assertRefused(() -> sources(file), "line 2", words);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "ecsv", "fits", "vot", "avro", "parquet"})
  void writtenArraysComeBack(String extension) {
    Path file = folder.resolve("epochs." + extension);
    List<Column> columns =
        List.of(
            new Column("obs_time_tcb", Column.Type.LONG_ARRAY),
            new Column("centroid_pos_al", Column.Type.DOUBLE_ARRAY),
            new Column("used_by_agis_al", Column.Type.BOOLEAN_ARRAY),
            new Column("centroid_pos_error_al", Column.Type.DOUBLE),
            new Column("scan_pos_angle", Column.Type.DOUBLE),
            new Column("parallax_factor_al", Column.Type.DOUBLE));
    long t = 151942290263873801L;
    try (RowWriter<Object[]> rows = TableWriter.open(file, columns, true)) {
      long[] times = {t, 0, t + Tcb.SECOND, t + 2 * Tcb.SECOND};
      double[] positions = {Math.PI, Double.NaN, 2, -1e-9};
      rows.accept(
          new Object[] {times, positions, new boolean[] {true, true, false, true}, 0.1, 30, 0.5});
      rows.accept(new Object[] {null, null, null, 0.1, 30, 0.5});
      rows.commit();
    }
    EpochAstrometry source = sources(file).get(0);
    assertThat(source.time()).containsExactly(t, t + 2 * Tcb.SECOND);
    assertThat(source.positionMas()).containsExactly(Math.PI, -1e-9);
  }
}
