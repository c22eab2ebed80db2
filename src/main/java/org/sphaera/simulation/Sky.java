package org.sphaera.simulation;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.SplittableRandom;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** Turns true stars into sources with wrong starting values (paper, section 4.1). */
public final class Sky {
  /** Each parameter's systematic error is a sum of so many plane waves across the sphere. */
  private static final int WAVES = 6;

  private record Wave(Vec3 number, double phase) {}

  private final Scenario scenario;
  private final Area area;
  private final MadeUpColumns madeUp;
  private final Wave[][] pattern = new Wave[PARAMETERS][WAVES];

  public Sky(Scenario scenario) {
    this.scenario = scenario;
    this.area = Area.of(scenario);
    madeUp = new MadeUpColumns(scenario);
    SplittableRandom random = Draws.START_PATTERN.of(scenario.get(Keys.SEED), "");
    for (Wave[] waves : pattern) {
      for (int i = 0; i < WAVES; i++) {
        Vec3 number = new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
        waves[i] = new Wave(number.times(2), random.nextDouble(2 * Math.PI));
      }
    }
  }

  /** The source for a star; its truth is its frame target if it is to have a say in the frame. */
  public Source source(Star star, boolean inFrame) {
    Astrometry truth = star.at(Mission.referenceEpoch(scenario)).astrometry();
    boolean binary =
        !(star.frameReference() && truth.parallax() == 0)
            && Binary.of(scenario, star.id()).isPresent();
    Astrometry start = truth.corrected(startingError(star.id(), truth), 0);
    // A user may know the radial velocity, but not the true parallax that the radial motion holds.
    double share =
        truth.parallax() == 0 || Double.isNaN(star.radialVelocityKmS())
            ? 1
            : start.parallax() / truth.parallax();
    return new Source(
        star.id(),
        start.withRadialMotion(share * truth.radialMotion()),
        magnitude(star),
        truth,
        inFrame ? truth : null,
        binary,
        false,
        star.radialVelocityKmS(),
        null,
        columns(star));
  }

  /** A star's own columns, with a colour and whatever else the scenario needs of it. */
  public NamedValues columns(Star star) {
    double reddest = scenario.get(ColumnKeys.NU_EFF_MIN);
    double range = scenario.get(ColumnKeys.NU_EFF_MAX) - reddest;
    double colour =
        range == 0
            ? reddest
            : reddest + range * Draws.COLOUR.of(scenario.get(Keys.SEED), star.id()).nextDouble();
    return madeUp.ofSource(star.columns().with(NamedValues.NU_EFF, colour), magnitude(star));
  }

  private double magnitude(Star star) {
    return Double.isNaN(star.magnitude()) ? scenario.get(Keys.MAGNITUDE_MAX) : star.magnitude();
  }

  private double[] startingError(String id, Astrometry truth) {
    SplittableRandom random = Draws.START.of(scenario.get(Keys.SEED), id);
    Vec3 direction = truth.triad().r();
    double[] error = new double[PARAMETERS];
    for (int j = 0; j < PARAMETERS; j++) {
      double systematic = 0;
      for (Wave wave : pattern[j]) {
        systematic += StrictMath.cos(wave.number().dot(direction) + wave.phase());
      }
      error[j] =
          UAS_PER_MAS
              * (scenario.get(Keys.START_RANDOM_MAS) * random.nextGaussian()
                  + scenario.get(Keys.START_SYSTEMATIC_MAS) * systematic * Math.sqrt(2.0 / WAVES));
    }
    if (area.contains(truth)) {
      error[PARALLAX] += UAS_PER_MAS * scenario.get(Keys.AREA_PARALLAX_MAS);
    }
    return error;
  }
}
