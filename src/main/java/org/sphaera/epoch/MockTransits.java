package org.sphaera.epoch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.EpochAstrometry.Ccd;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.astrometry.Wobble;
import org.sphaera.effects.EffectChoices;
import org.sphaera.forecast.GaiaTransit;
import org.sphaera.forecast.TransitForecast;
import org.sphaera.input.epoch.ArchiveColumn;
import org.sphaera.input.epoch.ArchiveRow;
import org.sphaera.mission.Observations;
import org.sphaera.scenario.Scenario;
import org.sphaera.simulation.MeasurementSimulator;
import org.sphaera.simulation.Satellite;
import org.sphaera.simulation.Sky;
import org.sphaera.table.write.Column;
import org.sphaera.weights.EpochFit;

/**
 * Makes up a star's epoch astrometry: the forecast's transits, the archive's linear formula (see
 * {@link EpochFit}), and the simulator's errors. One instance serves one thread.
 */
public final class MockTransits {
  private static final long EPOCH = Tcb.ofJulianYear(EpochAstrometry.DR4_EPOCH);

  /**
   * AF1 is passed so long after the instant that a forecast gives, and each further strip so much
   * later.
   */
  private static final long FIRST_STRIP = 2 * Tcb.SECOND;

  private static final long STRIP = 4_850_000_000L;

  private final TransitForecast forecast;
  private final Sky sky;
  private final MeasurementSimulator simulator;
  private final FieldAngleConverter converter;
  private final List<String> further;
  private final Map<String, ArchiveColumn> inArchive = new HashMap<>();

  /** The scenario's reference epoch must be DR4's. */
  public MockTransits(Scenario scenario, Satellite satellite, TransitForecast forecast) {
    this.forecast = forecast;
    sky = new Sky(scenario);
    simulator = new MeasurementSimulator(satellite);
    converter = new FieldAngleConverter(satellite.mission(), EpochAstrometry.DR4_EPOCH);
    further = further(scenario);
    EffectChoices.columns(scenario)
        .forEach(
            name -> ArchiveColumn.named(name).ifPresent(column -> inArchive.put(name, column)));
  }

  /** The archive's columns, and then any others that the scenario's effects name. */
  public static List<Column> columns(Scenario scenario) {
    return Column.withNumbers(ArchiveColumn.ALL, further(scenario));
  }

  /** A row for each transit. */
  public List<Object[]> rows(Star star, Wobble wobble) {
    Source source = sky.source(star, false);
    Astrometry truth = Objects.requireNonNull(source.truth());
    List<GaiaTransit> transits = forecast.of(star.at(EpochAstrometry.DR4_EPOCH));
    EpochAstrometry plain =
        new EpochAstrometry(
            star.id(),
            truth.ra(),
            truth.dec(),
            star.radialVelocityKmS(),
            0,
            source.magnitude(),
            measurements(transits, simulator.withGlide(truth), wobble));
    if (transits.isEmpty()) {
      return List.of();
    }
    Observations observations = converter.computed(plain, new MovingSource(truth));
    double[] errors = simulator.errorsOf(source, observations);
    List<Object[]> rows = new ArrayList<>();
    int i = 0;
    for (GaiaTransit transit : transits) {
      ArchiveRow row =
          new ArchiveRow(ArchiveRow.PLACES)
              .set(ArchiveColumn.PARALLAX_FACTOR_AC, 0, rounded(transit.parallaxFactorAc(), 1e6));
      row.set(ArchiveColumn.ZETA, 0, rounded(observations.zeta[i] / Units.DEG, 1e7));
      for (int strip = 1; strip < ArchiveRow.PLACES; strip++, i++) {
        Ccd c = plain.ccds().get(i);
        row.set(ArchiveColumn.SCAN_POS_ANGLE, strip, scanAngleDeg(transit));
        row.fill(
            plain,
            new Ccd(
                c.transitId(),
                strip,
                c.time(),
                c.barycentricTime(),
                rounded(c.positionMas() + errors[i] / Units.UAS_PER_MAS, 1e6),
                rounded(observations.errorUas[i] / Units.UAS_PER_MAS, 1e7),
                c.scanAngle(),
                c.parallaxFactor(),
                0,
                Double.NaN,
                source.columns()),
            strip);
        for (Map.Entry<String, ArchiveColumn> column : inArchive.entrySet()) {
          double[] measured = observations.columns.get(column.getKey());
          row.fill(
              column.getValue(),
              strip,
              measured == null ? source.columns().get(column.getKey()) : measured[i]);
        }
      }
      Object[] cells = row.withSkyMapper(transit.following()).cells(star.id(), further.size());
      for (int k = 0; k < further.size(); k++) {
        cells[ArchiveColumn.ALL.size() + k] = source.columns().get(further.get(k));
      }
      rows.add(cells);
    }
    return rows;
  }

  /**
   * Without errors. The partial derivatives are rounded first, so that the formula holds for the
   * table as it is.
   */
  private static List<Ccd> measurements(
      List<GaiaTransit> transits, Astrometry path, Wobble wobble) {
    List<Ccd> ccds = new ArrayList<>();
    for (GaiaTransit transit : transits) {
      long id = TransitId.of(transit.time(), transit.following(), transit.ccdRow());
      long delay = Tcb.ofJulianDate(transit.barycentricJulianDate()) - transit.time();
      double angle = scanAngleDeg(transit) * Units.DEG;
      Vec3 along = new Vec3(StrictMath.sin(angle), StrictMath.cos(angle), 0);
      double factor = rounded(transit.parallaxFactorAl(), 1e7);
      for (int strip = 1; strip < ArchiveRow.PLACES; strip++) {
        long time = transit.time() + FIRST_STRIP + STRIP * (strip - 1);
        double years = (double) (time + delay - EPOCH) / Tcb.YEAR;
        double w =
            (years * (path.pmra() * along.x() + path.pmdec() * along.y())
                    + path.parallax() * factor)
                / (1 + path.radialMotion() * Units.MAS * years);
        ccds.add(
            new Ccd(
                id,
                strip,
                time,
                time + delay,
                w + wobble.offset(EpochAstrometry.DR4_EPOCH + years).dot(along),
                1,
                angle,
                factor,
                0,
                Double.NaN,
                NamedValues.NONE));
      }
    }
    return ccds;
  }

  private static List<String> further(Scenario scenario) {
    return EffectChoices.columns(scenario).stream()
        .filter(name -> ArchiveColumn.named(name).isEmpty())
        .toList();
  }

  private static double scanAngleDeg(GaiaTransit transit) {
    return rounded(transit.scanAngleDeg(), 1e6);
  }

  /** Digits far below any error would only double the size of a text table. */
  private static double rounded(double value, double perUnit) {
    return Math.rint(value * perUnit) / perUnit;
  }
}
