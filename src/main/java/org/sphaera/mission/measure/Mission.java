package org.sphaera.mission.measure;

import static org.sphaera.astrometry.Units.ARCSEC;
import static org.sphaera.astrometry.Units.DEG;

import java.util.Map;
import org.sphaera.astrometry.Tcb;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.TimeSeries;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.scan.GaiaScanningLaw;
import org.sphaera.mission.scan.NominalScanningLaw;
import org.sphaera.mission.scan.ScanningLaw;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * All that is known of the satellite before the solution.
 *
 * @param span holds every observation
 * @param epoch the reference epoch of the catalogue
 * @param planets whether the giant planets deflect light
 * @param series what was measured on board, by the user's names
 */
public record Mission(
    Interval span,
    long epoch,
    FocalPlane focalPlane,
    KnotGrid knots,
    ReferenceAttitude reference,
    boolean planets,
    Map<String, TimeSeries> series) {

  private static final long MAX_KNOTS = 50_000_000;

  public static Mission of(Scenario scenario, Interval span, ReferenceAttitude reference) {
    return new Mission(
        span,
        Tcb.ofJulianYear(referenceEpoch(scenario)),
        FocalPlane.of(scenario),
        knots(scenario, span),
        reference,
        scenario.get(Keys.PLANETS),
        Map.of());
  }

  /** This mission, with the planets' deflection of light. */
  public Mission withPlanets() {
    return new Mission(span, epoch, focalPlane, knots, reference, true, series);
  }

  public Mission withSeries(Map<String, TimeSeries> measured) {
    return new Mission(span, epoch, focalPlane, knots, reference, planets, measured);
  }

  /** The span that a scenario asks for. */
  public static Interval span(Scenario scenario) {
    double start = scenario.get(Keys.START_YEAR);
    return new Interval(
        Tcb.ofJulianYear(start), Tcb.ofJulianYear(start + scenario.get(Keys.DURATION_YEARS)));
  }

  /** The reference epoch as a Julian year. */
  public static double referenceEpoch(Scenario scenario) {
    double given = scenario.get(Keys.REFERENCE_EPOCH);
    return given != 0
        ? given
        : scenario.get(Keys.START_YEAR) + scenario.get(Keys.DURATION_YEARS) / 2;
  }

  public static KnotGrid knots(Scenario scenario, Interval span) {
    long spacing =
        Math.round(scenario.get(Keys.KNOT_INTERVAL_S) / scenario.get(Keys.SCALE) * Tcb.SECOND);
    if ((span.end() - span.start()) / spacing > MAX_KNOTS) {
      throw new BadInputException(
          "the attitude would have over %,d knots; raise mission.knot_interval_s"
              .formatted(MAX_KNOTS));
    }
    return KnotGrid.covering(span, spacing);
  }

  /** Tabulates the scenario's scanning law and the built-in orbit. */
  public static ReferenceAttitude nominalAttitude(Scenario scenario, Interval span) {
    ScanningLaw law = scanningLaw(scenario);
    ReferenceAttitude reference =
        ReferenceAttitude.sample(
            span,
            ReferenceAttitude.stepFor(spinRate(scenario)),
            law::attitude,
            ReferenceAttitude.State::nominal);
    law.switches().forEach(reference::invalidate);
    return reference;
  }

  public static ScanningLaw scanningLaw(Scenario scenario) {
    return switch (scenario.get(Keys.LAW)) {
      case NOMINAL ->
          NominalScanningLaw.of(
              scenario.get(Keys.SOLAR_ASPECT_DEG) * DEG,
              scenario.get(Keys.PRECESSION_LOOPS),
              spinRate(scenario));
      case GAIA -> GaiaScanningLaw.of(spinRate(scenario) / (60 * ARCSEC));
    };
  }

  /** Julian years from the reference epoch. */
  public double years(long time) {
    return (double) (time - epoch) * (1.0 / Tcb.YEAR);
  }

  /** In rad/s. */
  public static double spinRate(Scenario scenario) {
    return scenario.get(Keys.SPIN_ARCSEC_S) * ARCSEC * Math.sqrt(scenario.get(Keys.SCALE));
  }
}
