package org.sphaera.astrometry;

import static org.sphaera.astrometry.Units.AU_LIGHT_SECONDS;
import static org.sphaera.astrometry.Units.MAS;
import static org.sphaera.astrometry.Units.SUN_SCHWARZSCHILD_AU;
import static org.sphaera.astrometry.Units.UAS;

/**
 * The five-parameter source model, with the Sun's light deflection and aberration.
 *
 * <p>It works in the triad of the reference position. There every displacement is a small number of
 * its own, so a correction of 1e-8 uas is not lost against a direction of size one.
 */
public final class MovingSource {
  private static final double AU_LIGHT_YEARS = AU_LIGHT_SECONDS * Tcb.SECOND / Tcb.YEAR;

  /** Keeps the deflection finite for a source behind the Sun. */
  private static final double SOLAR_LIMB = 1e-6;

  private final Triad triad;
  private final Vec3 position;
  private final Vec3 motion;
  private final double parallax;

  public MovingSource(Astrometry astrometry) {
    this(astrometry, astrometry.triad(), new double[Astrometry.PARAMETERS], 0);
  }

  /** The source at {@code reference}, whose triad is given, with a correction applied. */
  public MovingSource(Astrometry reference, Triad triad, double[] correction, int offset) {
    this.triad = triad;
    position = new Vec3(correction[offset] * UAS, correction[offset + 1] * UAS, 1).unit();
    parallax = reference.parallax() * MAS + correction[offset + 2] * UAS;
    Vec3 proper =
        new Vec3(
            reference.pmra() * MAS + correction[offset + 3] * UAS,
            reference.pmdec() * MAS + correction[offset + 4] * UAS,
            0);
    motion = proper.plus(position.times(reference.radialMotion() * MAS - proper.dot(position)));
  }

  public Triad triad() {
    return triad;
  }

  /**
   * The proper direction, in the triad's axes and not normalised. All arguments are in those axes.
   *
   * @param years from the reference epoch, at the observer
   * @param observer its barycentric position, au
   * @param velocity its barycentric velocity over the speed of light
   * @param fromSun its position relative to the Sun, au
   */
  public Vec3 properDirection(double years, Vec3 observer, Vec3 velocity, Vec3 fromSun) {
    double barycentricYears = years + position.dot(observer) * AU_LIGHT_YEARS;
    Vec3 straight =
        position.plus(motion.times(barycentricYears)).minus(observer.times(parallax)).unit();

    double sunDistance = fromSun.norm();
    double potential = SUN_SCHWARZSCHILD_AU / sunDistance;
    double along = straight.dot(fromSun);
    double bending = potential / Math.max(sunDistance + along, SOLAR_LIMB);
    Vec3 natural = straight.plus(fromSun.minus(straight.times(along)).times(bending));

    // The Lorentz transformation, with the velocity as measured in the Sun's potential.
    double inverseLorentz = Math.sqrt(1 - velocity.dot(velocity));
    double forward = natural.dot(velocity);
    return natural
        .times(inverseLorentz - potential * forward)
        .plus(velocity.times(1 + forward / (1 + inverseLorentz) + potential));
  }
}
