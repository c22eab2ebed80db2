package org.sphaera.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Utc;
import org.sphaera.error.BadInputException;
import org.sphaera.forecast.GaiaTransit;
import org.sphaera.forecast.TransitForecast;
import org.sphaera.mission.GaiaScanningLaw;
import org.sphaera.mission.Gaps;
import org.sphaera.table.CatalogueReader;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "transits",
    description = "Forecast when and how Gaia saw positions, as CSV on standard output.")
final class TransitsCommand extends Subcommand {
  /** Stars are forecast in parallel, so many at a time. */
  private static final int BATCH = 256;

  private static final List<Column> COLUMNS =
      List.of(
          new Column("source_id", Column.Type.ID),
          new Column("time_utc", Column.Type.STRING),
          new Column("jd_tcb_barycentre", Column.Type.DOUBLE),
          new Column("fov", Column.Type.STRING),
          new Column("ccd_row", Column.Type.INT),
          new Column("scan_angle", Column.Type.DOUBLE),
          new Column("parallax_factor_al", Column.Type.DOUBLE),
          new Column("parallax_factor_ac", Column.Type.DOUBLE));

  @Option(names = "--ra", paramLabel = "DEG", description = "Right ascension, ICRS.")
  private @Nullable Double ra;

  @Option(names = "--dec", paramLabel = "DEG", description = "Declination.")
  private @Nullable Double dec;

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
  private String to = "2025-01-15";

  @Option(
      names = "--gaps",
      paramLabel = "FILE",
      description = "Leave out the transits in these gaps (docs/tables.md).")
  private @Nullable Path gaps;

  @Mixin private TableOptions tables;

  @Override
  public Integer call() {
    long end = Utc.parse(to);
    TransitForecast forecast =
        new TransitForecast(
            from == null ? GaiaScanningLaw.START : Utc.parse(from), end, knownGaps());
    Consumer<Consumer<Star>> stars = stars();
    if (end > GaiaScanningLaw.CHECKED_UNTIL) {
      err()
          .println(
              "Transits after February 2022 continue the last known phase of the scanning law, and are unchecked.");
    }
    try (RowWriter<Object[]> rows = TableWriter.csv(out(), COLUMNS)) {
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

  private Gaps knownGaps() {
    return gaps == null ? Gaps.NONE : Gaps.read(gaps, tables.options(), err()::println);
  }

  /** A catalogue is read once beforehand, so that a fault in it leaves no half of an answer. */
  private Consumer<Consumer<Star>> stars() {
    Path file = catalogue;
    if (file != null && ra == null && dec == null) {
      CatalogueReader.read(file, tables.options(), star -> {}).notes().forEach(err()::println);
      return visitor -> CatalogueReader.read(file, tables.options(), visitor);
    } else if (file != null || ra == null || dec == null) {
      throw new BadInputException("give either both --ra and --dec, or --catalogue");
    } else if (!(ra >= 0 && ra <= 360 && Math.abs(dec) <= 90)) {
      throw new BadInputException(
          "--ra "
              + ra
              + " --dec "
              + dec
              + " is not on the sky; give degrees, 0 to 360 and -90 to 90");
    }
    Star star = new Star("1", Double.NaN, new Astrometry(ra, dec, 0, 0, 0, 0), Double.NaN, false);
    return visitor -> visitor.accept(star);
  }

  private void print(TransitForecast forecast, List<Star> batch, RowWriter<Object[]> rows) {
    batch.parallelStream()
        .map(star -> forecast.of(star).stream().map(transit -> cells(star, transit)).toList())
        .toList()
        .forEach(transits -> transits.forEach(rows));
    batch.clear();
    checkOutput();
  }

  private static Object[] cells(Star star, GaiaTransit t) {
    return new Object[] {
      star.id(),
      Utc.format(t.time()),
      t.barycentricJulianDate(),
      t.following() ? "F" : "P",
      t.ccdRow(),
      t.scanAngleDeg(),
      t.parallaxFactorAl(),
      t.parallaxFactorAc()
    };
  }
}
