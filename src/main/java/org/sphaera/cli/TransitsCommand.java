package org.sphaera.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Utc;
import org.sphaera.error.BadInputException;
import org.sphaera.forecast.GaiaTransit;
import org.sphaera.forecast.TransitForecast;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.input.column.Sexagesimal;
import org.sphaera.input.mission.GapReader;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.scan.GaiaScanningLaw;
import org.sphaera.store.claim.OwnFiles;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowLayout;
import org.sphaera.table.write.RowWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "transits",
    description = "Forecast when and how Gaia saw positions, as CSV on standard output.")
final class TransitsCommand extends Subcommand {
  /** Stars are forecast in parallel, so many at a time. */
  private static final int BATCH = 256;

  private static final String LAST_DAY = "2025-01-15";

  /** How a note names the epoch that {@link TransitForecast} gives a star without one. */
  private static final String DEFAULT_EPOCH = "J2016.0";

  private static final RowLayout<Row> TABLE =
      new RowLayout<Row>()
          .add("source_id", Column.Type.ID, Row::id)
          .text("time_utc", row -> Utc.format(row.transit.time()))
          .add(
              Column.number(
                  "jd_tcb_barycentre", "d", "time.epoch", "Julian date at the barycentre, TCB"),
              row -> row.transit.barycentricJulianDate())
          .text("fov", row -> row.transit.following() ? "F" : "P")
          .add("ccd_row", Column.Type.INT, row -> row.transit.ccdRow())
          .add(
              Column.number("scan_angle", "deg", "pos.posAng", "Position angle of the scan"),
              row -> row.transit.scanAngleDeg())
          .number("parallax_factor_al", row -> row.transit.parallaxFactorAl())
          .number("parallax_factor_ac", row -> row.transit.parallaxFactorAc());

  private record Row(String id, GaiaTransit transit) {}

  @Option(
      names = "--ra",
      paramLabel = "ANGLE",
      description = "Right ascension, ICRS: degrees, or hours as in 10:01:00.")
  private @Nullable String ra;

  @Option(
      names = "--dec",
      paramLabel = "ANGLE",
      description = "Declination: degrees, or as in -20:30:00.")
  private @Nullable String dec;

  @Option(
      names = "--catalogue",
      paramLabel = "FILE",
      description = "A table of positions, instead of --ra and --dec.")
  private @Nullable Path catalogue;

  @Option(
      names = "--from",
      paramLabel = "DATE",
      description = "A UTC date or time, Julian year or JD (default 2014-07-25).")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "DATE",
      description = "The instant to stop at (default 2025-01-15).")
  private String to = LAST_DAY;

  @Option(
      names = "--gaps",
      paramLabel = "FILE",
      description = "Leave out the transits in these gaps (docs/tables.md).")
  private @Nullable Path gaps;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "A table of any format. Default: CSV on standard output.")
  private @Nullable Path table;

  @Mixin private CatalogueOptions tables;

  private boolean integerIds = true;

  @Override
  public Integer call() {
    long start = from == null ? GaiaScanningLaw.START : Utc.parse(from);
    long end = Utc.parse(to);
    ReadOptions options = tables.options();
    TransitForecast forecast =
        new TransitForecast(
            start, end, gaps == null ? Gaps.NONE : GapReader.read(gaps, options, err()::println));
    if (table != null) {
      OwnFiles.requireNoInput(
          table, Stream.concat(Stream.ofNullable(catalogue), Stream.ofNullable(gaps)).toList());
    }
    Consumer<Consumer<Star>> stars = stars(options);
    if (start < GaiaScanningLaw.START || end > Utc.parse(LAST_DAY)) {
      err()
          .println(
              "Gaia observed from 2014-07-25 to %s. Transits outside that span only continue the scanning law; Gaia was not observing then."
                  .formatted(LAST_DAY));
    }
    try (RowWriter<Row> rows = table == null ? TABLE.csv(out()) : TABLE.open(table, integerIds)) {
      List<Star> batch = new ArrayList<>();
      stars.accept(
          star -> {
            batch.add(star);
            if (batch.size() == BATCH) {
              print(forecast, batch, rows);
            }
          });
      print(forecast, batch, rows);
      rows.commit();
    }
    checkOutput();
    return Main.DONE;
  }

  /** A catalogue is read once beforehand, so that a fault in it leaves no half of an answer. */
  private Consumer<Consumer<Star>> stars(ReadOptions options) {
    Path file = catalogue;
    if (file != null && ra == null && dec == null) {
      CatalogueReader.readSky(
              file, options, DEFAULT_EPOCH, star -> integerIds &= Source.isIntegerId(star.id()))
          .notes()
          .forEach(err()::println);
      return visitor -> CatalogueReader.readSky(file, options, DEFAULT_EPOCH, visitor);
    } else if (file != null || ra == null || dec == null) {
      throw new BadInputException("give either both --ra and --dec, or --catalogue");
    }
    double alpha = Sexagesimal.degrees("--ra", ra, true);
    double delta = Sexagesimal.degrees("--dec", dec, false);
    if (!(alpha >= 0 && alpha <= 360 && Math.abs(delta) <= 90)) {
      throw new BadInputException(
          "--ra %s --dec %s is not on the sky; give degrees, 0 to 360 and -90 to 90"
              .formatted(ra, dec));
    }
    Star star =
        new Star("1", Double.NaN, new Astrometry(alpha, delta, 0, 0, 0, 0), Double.NaN, false);
    return visitor -> visitor.accept(star);
  }

  private void print(TransitForecast forecast, List<Star> batch, RowWriter<Row> rows) {
    batch.parallelStream()
        .map(
            star -> forecast.of(star).stream().map(transit -> new Row(star.id(), transit)).toList())
        .toList()
        .forEach(transits -> transits.forEach(rows));
    batch.clear();
    checkOutput();
  }
}
