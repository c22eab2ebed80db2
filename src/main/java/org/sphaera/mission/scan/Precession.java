package org.sphaera.mission.scan;

import static org.sphaera.astrometry.Units.DEG;

import java.util.Arrays;
import java.util.Locale;
import org.sphaera.error.BadInputException;

/**
 * The loops of the spin axis about the Sun, at the solar aspect angle xi.
 *
 * <p>The axis moves among the stars at K times the speed of the Sun. With the Sun's longitude L for
 * time, the revolving phase nu, and the angle D that precession takes from the spin phase, obey
 *
 * <pre>
 *   dnu/dL = (sqrt(K^2 - cos^2 nu) + cos xi sin nu) / sin xi
 *   dD/dL  = cos xi dnu/dL + sin xi sin nu
 * </pre>
 *
 * <p>Neither side holds L, so every loop is like the first. One loop is tabulated by quadrature in
 * nu and read by cubic Hermite interpolation, which has no kinks and is good within 1e-11 rad at
 * Gaia's K. Both L and D count from nu = 0.
 */
final class Precession {
  private static final int STEPS = 2048;
  private static final double STEP = 2 * Math.PI / STEPS;

  /** At K = 1 the axis stalls on the ecliptic; near that the loop is too uneven for the table. */
  private static final double MIN_SPEED = 1.05;

  /** Beyond this, the rounding of L shows in nu at 1e-10 rad. */
  private static final double MAX_LOOPS_PER_YEAR = 500;

  /** The revolving phase nu and the spin lag D in radians, not reduced to one turn. */
  record State(double revolvingPhase, double spinLag) {}

  private final double sinAspect;
  private final double cosAspect;
  private final double[] longitude = new double[STEPS + 1];
  private final double[] lag = new double[STEPS + 1];
  private final double[] phaseRate = new double[STEPS + 1];
  private final double[] lagRate = new double[STEPS + 1];

  /** The precession at an aspect angle in radians, with the speed K. */
  Precession(double solarAspect, double speed) {
    sinAspect = StrictMath.sin(solarAspect);
    cosAspect = StrictMath.cos(solarAspect);
    for (int i = 0; i <= STEPS; i++) {
      double sinPhase = StrictMath.sin(i * STEP);
      phaseRate[i] = phaseRate(sinAspect, cosAspect, speed, sinPhase);
      lagRate[i] = lagRate(phaseRate[i], sinPhase);
    }
    for (int i = 0; i < STEPS; i++) {
      // Simpson's rule for dL/dnu and dD/dnu.
      double sinMiddle = StrictMath.sin((i + 0.5) * STEP);
      double middle = phaseRate(sinAspect, cosAspect, speed, sinMiddle);
      double before = STEP / 6 / phaseRate[i];
      double between = 4 * STEP / 6 / middle;
      double after = STEP / 6 / phaseRate[i + 1];
      double lagStep =
          before * lagRate[i] + between * lagRate(middle, sinMiddle) + after * lagRate[i + 1];
      longitude[i + 1] = longitude[i] + (before + between + after);
      lag[i + 1] = lag[i] + lagStep;
    }
  }

  /** The speed K that gives so many loops while the Sun goes once round the ecliptic. */
  static double speedFor(double solarAspect, double loopsPerYear) {
    double sin = StrictMath.sin(solarAspect);
    double cos = StrictMath.cos(solarAspect);
    double[] sinPhases = new double[256];
    Arrays.setAll(sinPhases, i -> StrictMath.sin(2 * Math.PI * i / sinPhases.length));
    double fewest = loopsPerYear(sin, cos, MIN_SPEED, sinPhases);
    if (!(loopsPerYear >= fewest && loopsPerYear <= MAX_LOOPS_PER_YEAR)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the spin axis cannot make %s even loops a year at a solar aspect angle of %.4g deg:"
                  + " use %.2f to %.0f loops a year (Gaia makes 5.8 at 45 deg)",
              loopsPerYear,
              solarAspect / DEG,
              Math.ceil(fewest * 100) / 100,
              MAX_LOOPS_PER_YEAR));
    }
    // Bisection: the loops grow with K, and dnu/dL is nowhere less than (K - 2) / sin xi.
    double low = MIN_SPEED;
    double high = loopsPerYear * sin + 2;
    while (high - low > 2 * Math.ulp(high)) {
      double middle = (low + high) / 2;
      if (loopsPerYear(sin, cos, middle, sinPhases) < loopsPerYear) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** The state after the Sun has moved by {@code solarTravel} radians since nu = 0. */
  State at(double solarTravel) {
    double loops = Math.floor(solarTravel / longitude[STEPS]);
    double within = solarTravel - loops * longitude[STEPS];
    int found = Arrays.binarySearch(longitude, within);
    int i = Math.max(0, Math.min(STEPS - 1, found >= 0 ? found : -found - 2));
    double width = longitude[i + 1] - longitude[i];
    double u = (within - longitude[i]) / width;
    double phaseGain = hermite(u, STEP, width * phaseRate[i], width * phaseRate[i + 1]);
    double lagGain = hermite(u, lag[i + 1] - lag[i], width * lagRate[i], width * lagRate[i + 1]);
    return new State(
        loops * 2 * Math.PI + (i * STEP + phaseGain), loops * lag[STEPS] + (lag[i] + lagGain));
  }

  /** The inverse of {@link #at}: the Sun's travel from nu = 0 to a revolving phase. */
  double solarTravelTo(double revolvingPhase) {
    double steps = Math.floor(revolvingPhase / STEP);
    int i = Math.floorMod((int) steps, STEPS);
    double gain =
        hermite(
            revolvingPhase / STEP - steps,
            longitude[i + 1] - longitude[i],
            STEP / phaseRate[i],
            STEP / phaseRate[i + 1]);
    return Math.floor(steps / STEPS) * longitude[STEPS] + longitude[i] + gain;
  }

  /** The harmonic mean of dnu/dL over a loop; equal steps are the best rule for a periodic mean. */
  private static double loopsPerYear(double sin, double cos, double speed, double[] sinPhases) {
    double sum = 0;
    for (double sinPhase : sinPhases) {
      sum += 1 / phaseRate(sin, cos, speed, sinPhase);
    }
    return sinPhases.length / sum;
  }

  private static double phaseRate(double sin, double cos, double speed, double sinPhase) {
    return (Math.sqrt(speed * speed - 1 + sinPhase * sinPhase) + cos * sinPhase) / sin;
  }

  private double lagRate(double phaseRate, double sinPhase) {
    return cosAspect * phaseRate + sinAspect * sinPhase;
  }

  /** The cubic from 0 at u = 0 to {@code rise} at u = 1, with the given slopes at its ends. */
  private static double hermite(double u, double rise, double firstSlope, double lastSlope) {
    return u * (rise + (1 - u) * ((1 - u) * (firstSlope - rise) - u * (lastSlope - rise)));
  }
}
