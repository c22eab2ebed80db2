package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.Optional;
import java.util.SplittableRandom;
import org.sphaera.astrometry.Vec3;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * The circular orbit of an unresolved binary's photocentre, seen from a random direction.
 *
 * @param major the semi-major axis on the sky, east and north, uas
 * @param minor the semi-minor axis
 */
record Binary(Vec3 major, Vec3 minor, double periodYears, double phase) {
  private static final double SHORTEST_YEARS = 10 / 365.25;
  private static final double LONGEST_YEARS = 5;

  /** The orbit of the star with this id, if it is one of the scenario's binaries. */
  static Optional<Binary> of(Scenario scenario, String id) {
    SplittableRandom random = Draws.BINARY.of(scenario.get(Keys.SEED), id);
    if (random.nextDouble() >= scenario.get(Keys.BINARY_FRACTION)) {
      return Optional.empty();
    }
    double smallest = scenario.get(Keys.BINARY_MIN_MAS);
    double radius =
        UAS_PER_MAS
            * (smallest + random.nextDouble() * (scenario.get(Keys.BINARY_MAX_MAS) - smallest));
    double node = random.nextDouble(2 * Math.PI);
    Vec3 major = new Vec3(StrictMath.sin(node), StrictMath.cos(node), 0).times(radius);
    Vec3 minor = major.cross(new Vec3(0, 0, random.nextDouble(-1, 1)));
    double period =
        SHORTEST_YEARS * StrictMath.pow(LONGEST_YEARS / SHORTEST_YEARS, random.nextDouble());
    return Optional.of(new Binary(major, minor, period, random.nextDouble(2 * Math.PI)));
  }

  /** The photocentre's offset east and north, uas. */
  Vec3 offset(double years) {
    double angle = phase + 2 * Math.PI * years / periodYears;
    return major.times(StrictMath.cos(angle)).plus(minor.times(StrictMath.sin(angle)));
  }
}
