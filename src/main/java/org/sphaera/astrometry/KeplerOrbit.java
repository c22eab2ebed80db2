package org.sphaera.astrometry;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;

/**
 * The orbit of a star's photocentre about its barycentre, by its Thiele-Innes elements in mas:
 *
 * <pre>  east = B X + G Y     north = A X + F Y     X = cos E - e     Y = sqrt(1 - e^2) sin E</pre>
 *
 * @param periastron the time of one, in days from J2017.5
 */
public record KeplerOrbit(
    double periodDays,
    double eccentricity,
    double periastron,
    double a,
    double b,
    double f,
    double g) {
  private static final List<String> THIELE_INNES =
      List.of("a_thiele_innes", "b_thiele_innes", "f_thiele_innes", "g_thiele_innes");

  /** The catalogue's columns that give an orbit; docs/gaia-data.md has their meaning. */
  public static final List<String> COLUMNS =
      Stream.concat(
              Stream.of(
                  "period",
                  "eccentricity",
                  "t_periastron",
                  "a0",
                  "inclination",
                  "arg_periastron",
                  "node"),
              THIELE_INNES.stream())
          .toList();

  /** The Julian date of J2017.5. */
  private static final double EPOCH_JD = 2_457_936.875;

  /** A star's orbit, if its columns give one a size. Other elements that it lacks are 0. */
  public static Optional<KeplerOrbit> of(Star star) {
    ToDoubleFunction<String> given =
        name -> Double.isNaN(star.columns().get(name)) ? 0 : star.columns().get(name);
    double[] elements = THIELE_INNES.stream().mapToDouble(given).toArray();
    double size = given.applyAsDouble("a0");
    if (Arrays.stream(elements).allMatch(element -> element == 0)) {
      if (size == 0) {
        return Optional.empty();
      }
      double cosI = StrictMath.cos(given.applyAsDouble("inclination") * Units.DEG);
      double cosW = size * StrictMath.cos(given.applyAsDouble("arg_periastron") * Units.DEG);
      double sinW = size * StrictMath.sin(given.applyAsDouble("arg_periastron") * Units.DEG);
      double cosNode = StrictMath.cos(given.applyAsDouble("node") * Units.DEG);
      double sinNode = StrictMath.sin(given.applyAsDouble("node") * Units.DEG);
      elements =
          new double[] {
            cosW * cosNode - sinW * sinNode * cosI,
            cosW * sinNode + sinW * cosNode * cosI,
            -sinW * cosNode - cosW * sinNode * cosI,
            -sinW * sinNode + cosW * cosNode * cosI
          };
    }
    double period = given.applyAsDouble("period");
    double eccentricity = given.applyAsDouble("eccentricity");
    if (!(period > 0 && eccentricity >= 0 && eccentricity < 1)) {
      throw new BadInputException(
          "star %s has an orbit with a period of %s and an eccentricity of %s; give a positive period in days, and an eccentricity from 0 to below 1"
              .formatted(star.id(), period, eccentricity));
    }
    double periastron = given.applyAsDouble("t_periastron");
    return Optional.of(
        new KeplerOrbit(
            period,
            eccentricity,
            periastron > 2e6 ? periastron - EPOCH_JD : periastron,
            elements[0],
            elements[1],
            elements[2],
            elements[3]));
  }

  /** The offset east and north in mas, so many years after J2017.5. */
  public Vec3 offset(double years) {
    double mean =
        Math.IEEEremainder(2 * Math.PI * (365.25 * years - periastron) / periodDays, 2 * Math.PI);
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
