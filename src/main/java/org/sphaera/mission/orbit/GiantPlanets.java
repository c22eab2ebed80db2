package org.sphaera.mission.orbit;

import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;

/**
 * Where Jupiter, Saturn, Uranus and Neptune are, from 1985 to 2093: heliocentric, in ICRS axes.
 *
 * <p>Jupiter and Saturn pull each other by a third of a degree, so ellipses would not do. The four
 * are integrated together instead, when first needed. The starting state is fitted to ERFA's plan94
 * (Simon et al. 1994, A&A 282, 663), which the result follows to about an arcminute, that theory's
 * own accuracy.
 */
public final class GiantPlanets {
  public static final int COUNT = 4;

  /** In solar masses. */
  public static final List<Double> MASS =
      List.of(1 / 1047.3486, 1 / 3497.898, 1 / 22_902.98, 1 / 19_412.24);

  /** Equatorial, km. */
  public static final List<Integer> RADIUS_KM = List.of(71_492, 60_268, 25_559, 24_764);

  /** The Sun's GM in au^3 / day^2: the square of Gauss's constant. */
  private static final double GM = 0.01720209895 * 0.01720209895;

  /** The Sun with the inner planets, in solar masses. */
  private static final double CENTRAL_MASS = 1 + 5.98e-6;

  private static final long START = Tcb.ofJulianDate(2_445_945);
  private static final double STEP_DAYS = 40;
  private static final int STEPS = 1000;

  /** By step and planet, in au and au / day. */
  private static final Vec3[][] POSITION = new Vec3[STEPS + 1][];

  private static final Vec3[][] VELOCITY = new Vec3[STEPS + 1][];

  static {
    POSITION[0] =
        new Vec3[] {
          new Vec3(1.2200595, -4.6347263, -2.0164451),
          new Vec3(-6.7253383, -6.7949098, -2.5166458),
          new Vec3(-5.6000954, -16.6890009, -7.2297599),
          new Vec3(0.3661098, -27.9997361, -11.4697996)
        };
    VELOCITY[0] =
        new Vec3[] {
          new Vec3(7.2434918e-3, 2.0147537e-3, 0.6872491e-3),
          new Vec3(3.7941199e-3, -3.4649113e-3, -1.5939852e-3),
          new Vec3(3.7376780e-3, -1.2086355e-3, -0.5824426e-3),
          new Vec3(3.1270579e-3, 0.0807398e-3, -0.0447579e-3)
        };
    double h = STEP_DAYS;
    for (int step = 0; step < STEPS; step++) {
      // Nystrom's method of order four.
      Vec3[] x = POSITION[step];
      Vec3[] v = VELOCITY[step];
      Vec3[] first = accelerations(x);
      Vec3[] middle = accelerations(sum(sum(x, v, h / 2), first, h * h / 8));
      Vec3[] last = accelerations(sum(sum(x, v, h), middle, h * h / 2));
      POSITION[step + 1] = sum(sum(sum(x, v, h), first, h * h / 6), middle, h * h / 3);
      VELOCITY[step + 1] = sum(sum(sum(v, first, h / 6), middle, 2 * h / 3), last, h / 6);
    }
  }

  private GiantPlanets() {}

  /** The days since the table begins. */
  public static double day(long time) {
    return (double) (time - START) / Tcb.DAY;
  }

  /** A planet's position on a {@link #day}, au, by Hermite's cubic between two steps. */
  public static Vec3 position(int planet, double day) {
    int step = Math.max(0, Math.min(STEPS - 1, (int) (day / STEP_DAYS)));
    double u = day / STEP_DAYS - step;
    double v = 1 - u;
    double a = v * v * (1 + 2 * u);
    double b = u * u * (1 + 2 * v);
    double c = STEP_DAYS * u * v * v;
    double d = STEP_DAYS * u * u * v;
    Vec3 from = POSITION[step][planet];
    Vec3 to = POSITION[step + 1][planet];
    Vec3 leaving = VELOCITY[step][planet];
    Vec3 arriving = VELOCITY[step + 1][planet];
    return new Vec3(
        from.x() * a + to.x() * b + leaving.x() * c - arriving.x() * d,
        from.y() * a + to.y() * b + leaving.y() * c - arriving.y() * d,
        from.z() * a + to.z() * b + leaving.z() * c - arriving.z() * d);
  }

  private static Vec3[] accelerations(Vec3[] x) {
    Vec3[] all = new Vec3[COUNT];
    for (int i = 0; i < COUNT; i++) {
      Vec3 sum = overCube(x[i]).times(-CENTRAL_MASS);
      for (int j = 0; j < COUNT; j++) {
        // Each planet also pulls on the Sun, which is the origin.
        Vec3 direct = j == i ? Vec3.ZERO : overCube(x[j].minus(x[i]));
        sum = sum.plus(direct.minus(overCube(x[j])).times(MASS.get(j)));
      }
      all[i] = sum.times(GM);
    }
    return all;
  }

  private static Vec3 overCube(Vec3 r) {
    return r.times(1 / (r.dot(r) * r.norm()));
  }

  private static Vec3[] sum(Vec3[] first, Vec3[] second, double factor) {
    return IntStream.range(0, COUNT)
        .mapToObj(i -> first[i].plus(second[i].times(factor)))
        .toArray(Vec3[]::new);
  }
}
