package org.sphaera.ingest;

import java.util.List;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.epoch.FieldAngleConverter;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;

/**
 * The scenario of a run from epoch astrometry: Gaia's own geometry, with knots that suit the
 * sample.
 */
final class EpochScenario {
  /**
   * The paper's proportion, 30 s for a million sources, puts about twenty transits in an interval.
   */
  private static final double SOURCE_SECONDS = 3e7;

  /** Stands for the mission until the files have been read: no shorter one is accepted. */
  static final Interval SHORTEST_SPAN =
      Mission.span(Scenario.DEFAULTS.with(Keys.DURATION_YEARS, 0.5));

  private static final double SHORTEST_KNOT_S = 30;

  /**
   * Half the time from one field to the other. A stiffer spline would tie the two fields falsely.
   */
  private static final double LONGEST_KNOT_S = 3000;

  /** The keys that describe Gaia, which the user need not give and cannot change. */
  private static final List<Key<?>> GEOMETRY =
      List.of(
          Keys.LAW,
          Keys.BASIC_ANGLE_DEG,
          Keys.SPIN_ARCSEC_S,
          Keys.FIELD_AL_DEG,
          Keys.FIELD_AC_DEG,
          Keys.ROWS,
          Keys.ROW_GAP_DEG,
          Keys.FIELD_OFFSET_ARCSEC);

  private EpochScenario() {}

  /**
   * What can be settled before any file is read. A scale is taken for the knot interval it implies.
   */
  static Scenario ofGaia(Scenario given) {
    if (given.get(Keys.PLANETS)) {
      throw new BadInputException(
          "the archive has taken the planets' deflection out of its epoch astrometry; leave mission.planets out");
    }
    Scenario gaia = Scenario.load("gaia");
    Scenario scenario = given;
    for (Key<?> key : GEOMETRY) {
      if (given.isGiven(key) && !given.get(key).equals(gaia.get(key))) {
        throw new BadInputException(
            "epoch astrometry is Gaia's, where %s is %s; leave that key out"
                .formatted(key.name(), ScenarioFiles.format(gaia.get(key))));
      }
      scenario = scenario.with(key.name(), ScenarioFiles.format(gaia.get(key)));
    }
    if (given.isGiven(Keys.SCALE)) {
      scenario =
          scenario.with(
              Keys.KNOT_INTERVAL_S, given.get(Keys.KNOT_INTERVAL_S) / given.get(Keys.SCALE));
    }
    if (given.get(Keys.REFERENCE_EPOCH) == 0) {
      scenario = scenario.with(Keys.REFERENCE_EPOCH, EpochAstrometry.DR4_EPOCH);
    }
    scenario =
        scenario
            .with(Keys.SCALE, 1.0)
            .with(AttitudeKeys.ALONG_SCAN_ONLY, true)
            .without(Keys.CATALOGUE);
    Simulator.check(scenario, SHORTEST_SPAN);
    return scenario;
  }

  /** The knot interval for a sample, in whole seconds. */
  static double knotInterval(long sources) {
    return Math.rint(
        Math.max(SHORTEST_KNOT_S, Math.min(LONGEST_KNOT_S, SOURCE_SECONDS / (double) sources)));
  }

  /** The scenario for the sample that the files have proved to hold. */
  static Scenario resolved(Scenario given, Interval span, long sources, boolean skyMapper) {
    Scenario scenario =
        Importer.spanning(given, span)
            .with(
                Keys.STRIPS,
                skyMapper
                    ? FieldAngleConverter.SKY_MAPPER_STRIP
                    : FieldAngleConverter.SKY_MAPPER_STRIP - 1);
    if (!given.isGiven(Keys.KNOT_INTERVAL_S)) {
      scenario = scenario.with(Keys.KNOT_INTERVAL_S, knotInterval(sources));
    }

    Simulator.check(scenario, span);
    return scenario;
  }
}
