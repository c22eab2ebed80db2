package org.sphaera.astrometry;

/**
 * The orbit of a star's photocentre about its barycentre, by its Thiele-Innes elements in mas:
 *
 * <pre>  east = B X + G Y     north = A X + F Y     X = cos E - e     Y = sqrt(1 - e^2) sin E</pre>
 *
 * @param periastron the time of one, as a Julian year
 */
public record KeplerOrbit(
    double periodDays,
    double eccentricity,
    double periastron,
    double a,
    double b,
    double f,
    double g) {
  /**
   * A, B, F and G from the semi-major axis, and from angles in deg. The node counts from north
   * through east.
   */
  public static double[] thieleInnes(
      double size, double inclination, double argument, double node) {
    double cosI = StrictMath.cos(inclination * Units.DEG);
    double cosW = size * StrictMath.cos(argument * Units.DEG);
    double sinW = size * StrictMath.sin(argument * Units.DEG);
    double cosNode = StrictMath.cos(node * Units.DEG);
    double sinNode = StrictMath.sin(node * Units.DEG);
    return new double[] {
      cosW * cosNode - sinW * sinNode * cosI,
      cosW * sinNode + sinW * cosNode * cosI,
      -sinW * cosNode - cosW * sinNode * cosI,
      -sinW * sinNode + cosW * cosNode * cosI
    };
  }

  /** The offset east and north in mas, in a Julian year. */
  public Vec3 offset(double year) {
    double mean =
        Math.IEEEremainder(2 * Math.PI * 365.25 * (year - periastron) / periodDays, 2 * Math.PI);
    // From this start Newton's method converges for every eccentricity (Danby 1987).
    double anomaly = mean + 0.85 * eccentricity * Math.signum(mean);
    double step = 1;
    for (int round = 0; round < 50 && Math.abs(step) > 1e-12; round++) {
      step =
          (anomaly - eccentricity * StrictMath.sin(anomaly) - mean)
              / (1 - eccentricity * StrictMath.cos(anomaly));
      anomaly -= step;
    }
    double x = StrictMath.cos(anomaly) - eccentricity;
    double y = Math.sqrt(1 - eccentricity * eccentricity) * StrictMath.sin(anomaly);
    return new Vec3(b * x + g * y, a * x + f * y, 0);
  }
}
