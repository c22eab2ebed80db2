package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.DEG;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** Random stars and quasars. Star number n is the same in a sky of any size. */
public final class RandomStars {
  private static final Triad GALACTIC_POLE = Triad.at(192.85948 * DEG, 27.12825 * DEG);

  /** Fixed, so that missions of different spans observe the same stars. */
  private static final double EPOCH = 2017.5;

  /** The scale height of the disc, in the sine of the Galactic latitude. */
  private static final double DISC_HEIGHT = 0.17;

  /** Counts grow with magnitude by this many dex a magnitude: primary sources favour the bright. */
  private static final double COUNT_SLOPE = 0.05;

  /** A sky is filled in cells of about 200 square degrees. */
  private static final int FILL_LEVEL = 2;

  private final Scenario scenario;
  private final long seed;

  public RandomStars(Scenario scenario) {
    this.scenario = scenario;
    this.seed = scenario.get(Keys.SEED);
  }

  /** The scenario's random sky, with the ids 1, 2, 3 and so on. */
  public void forEach(Consumer<Star> out) {
    for (int n = 1; n <= scenario.randomSources(); n++) {
      String id = Integer.toString(n);
      out.accept(
          star(
              id,
              Draws.SKY.of(seed, id),
              scenario.get(Keys.DISTRIBUTION),
              scenario.get(Keys.QUASAR_FRACTION)));
    }
  }

  /**
   * A catalogue's stars, then random ones with negative ids wherever {@code sky.fill} needs them.
   */
  public void fill(Consumer<Consumer<Star>> catalogue, Consumer<Star> out) {
    int[] lacking = new int[Healpix.cells(FILL_LEVEL)];
    double wanted = scenario.get(Keys.FILL) * 1e6 * scenario.get(Keys.SCALE) / lacking.length;
    Arrays.fill(lacking, (int) Math.ceil(wanted));
    catalogue.accept(
        star -> {
          lacking[cell(star)]--;
          out.accept(star);
        });
    long total = Arrays.stream(lacking).filter(n -> n > 0).asLongStream().sum();
    for (long draw = 1, made = 0; made < total; draw++) {
      Star star =
          star(
              "-" + (made + 1),
              Draws.FILL.of(seed, Long.toString(draw)),
              Keys.Distribution.UNIFORM,
              0);
      if (lacking[cell(star)]-- > 0) {
        made++;
        out.accept(star);
      }
    }
  }

  private static int cell(Star star) {
    return Healpix.cell(FILL_LEVEL, star.astrometry().ra(), star.astrometry().dec());
  }

  private Star star(
      String id, SplittableRandom random, Keys.Distribution distribution, double quasars) {
    boolean quasar = random.nextDouble() < quasars;
    boolean inDisc = random.nextBoolean() && distribution == Keys.Distribution.GALACTIC && !quasar;
    double longitude = random.nextDouble(2 * Math.PI);
    double height = random.nextDouble(-1, 1);
    if (inDisc) {
      double tail = 1 - StrictMath.exp(-1 / DISC_HEIGHT);
      height = Math.copySign(DISC_HEIGHT * StrictMath.log(1 - Math.abs(height) * tail), height);
    }
    Triad local = Triad.at(longitude, StrictMath.asin(height));
    Vec3 direction = GALACTIC_POLE.toCelestial(local.r());
    if (quasar) {
      return new Star(
          id, EPOCH, Astrometry.at(direction, 0, Vec3.ZERO, 0), random.nextDouble(15, 18), true);
    }
    // Distances about 400 pc, and 30 km/s in each direction on the sky.
    double parallax = 2.5 * StrictMath.exp(0.8 * random.nextGaussian());
    Vec3 speed = new Vec3(random.nextGaussian(), random.nextGaussian(), 0);
    Vec3 motion =
        GALACTIC_POLE
            .toCelestial(local.toCelestial(speed))
            .times(Astrometry.radialMotion(30, parallax));
    return new Star(
        id, EPOCH, Astrometry.at(direction, parallax, motion, 0), magnitude(random), false);
  }

  private double magnitude(SplittableRandom random) {
    double brightest = scenario.get(Keys.MAGNITUDE_MIN);
    double growth =
        StrictMath.pow(10, COUNT_SLOPE * (scenario.get(Keys.MAGNITUDE_MAX) - brightest));
    return brightest + StrictMath.log10(1 + random.nextDouble() * (growth - 1)) / COUNT_SLOPE;
  }
}
