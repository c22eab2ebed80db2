package org.sphaera.driver;

import static org.sphaera.astrometry.Units.DEG;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.forecast.GaiaTransit;
import org.sphaera.forecast.TransitForecast;
import org.sphaera.mission.Gaps;

/**
 * Epoch astrometry in the form of Gaia DR4, from forecast transits and the linear formula alone: it
 * shares no measurement model with the solver. Angles are in mas.
 *
 * @param attitudeMas the RMS of a smooth AL attitude error
 * @param shortestHours the shortest of its periods, which span a factor of 100
 * @param offsetMas the RMS of the CCDs' offsets
 */
public record MockEpochs(double attitudeMas, double shortestHours, double offsetMas, long seed) {
  static final double NOISE_MAS = 0.1;
  static final String HEADER =
      "source_id,transit_id,ra0,dec0,obs_time_bary_corr,parallax_factor_al,obs_time_tcb,scan_pos_angle,centroid_pos_al,centroid_pos_error_al";

  private static final int WAVES = 12;
  private static final int STRIPS = 9;

  /** The true parallax of a source. */
  double parallax(int source) {
    return parameters(draws(source))[2];
  }

  /** Writes the sources with the ids from {@code first} up to {@code end}. */
  public Path write(Path file, int first, int end) throws IOException {
    return write(file, first, end, "2017-05-01");
  }

  /** Likewise with the transits before a date. */
  public Path write(Path file, int first, int end, String until) throws IOException {
    TransitForecast forecast =
        new TransitForecast(Utc.parse("2014-10-01"), Utc.parse(until), Gaps.NONE);
    SplittableRandom common = new SplittableRandom(seed);
    double[] phases = common.doubles(WAVES, 0, 2 * Math.PI).toArray();
    double[] offsets = DoubleStream.generate(common::nextGaussian).limit(2 * 7 * STRIPS).toArray();
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write(HEADER + "\n");
      for (int source = first; source < end; source++) {
        SplittableRandom random = draws(source);
        double[] x = parameters(random);
        Astrometry place =
            new Astrometry(
                random.nextDouble(360), Math.asin(random.nextDouble(-1, 1)) / DEG, 0, 0, 0, 0);
        for (GaiaTransit transit : forecast.of(new Star("", 2017.5, place, Double.NaN, false))) {
          long field = transit.following() ? 1 : 0;
          long delay = Tcb.ofJulianDate(transit.barycentricJulianDate()) - transit.time();
          long id =
              (transit.time() / 1_000_000 << 17) + (field << 15) + ((long) transit.ccdRow() << 12);
          List<StringJoiner> arrays =
              Stream.generate(() -> new StringJoiner(", ", "\"(", ")\"")).limit(4).toList();
          // The first place belongs to the sky mapper.
          arrays.forEach(array -> array.add("NaN"));
          for (int strip = 0; strip < STRIPS; strip++) {
            long time = transit.time() + (long) ((2 + 4.85 * strip) * Tcb.SECOND);
            double offset =
                offsetMas * offsets[STRIPS * (int) (7 * field + transit.ccdRow() - 1) + strip];
            double w =
                alongScan(x, transit, time + delay)
                    + attitude(time, phases)
                    + offset
                    + NOISE_MAS * random.nextGaussian();
            arrays.get(0).add(Long.toString(time));
            arrays.get(1).add(Double.toString(transit.scanAngleDeg()));
            arrays.get(2).add(Double.toString(Math.rint(1e6 * w) / 1e6));
            arrays.get(3).add(Double.toString(NOISE_MAS));
          }
          Stream<Object> cells =
              Stream.of(source, id, place.ra(), place.dec(), delay, transit.parallaxFactorAl());
          out.write(
              Stream.concat(cells, arrays.stream())
                  .map(Object::toString)
                  .collect(Collectors.joining(",", "", "\n")));
        }
      }
    }
    return file;
  }

  private SplittableRandom draws(int source) {
    return new SplittableRandom(seed * 1_000_003 + source).split();
  }

  private static double[] parameters(SplittableRandom random) {
    return new double[] {
      random.nextGaussian(),
      random.nextGaussian(),
      random.nextDouble(0.2, 5),
      5 * random.nextGaussian(),
      5 * random.nextGaussian()
    };
  }

  private static double alongScan(double[] x, GaiaTransit transit, long barycentricTime) {
    double years = Tcb.julianYear(barycentricTime) - 2017.5;
    double psi = transit.scanAngleDeg() * DEG;
    return (x[0] + x[3] * years) * Math.sin(psi)
        + (x[1] + x[4] * years) * Math.cos(psi)
        + x[2] * transit.parallaxFactorAl();
  }

  private double attitude(long time, double[] phases) {
    double hours = (double) time / Tcb.SECOND / 3600;
    double sum = 0;
    for (int wave = 0; wave < WAVES; wave++) {
      sum +=
          Math.sin(
              phases[wave]
                  + 2 * Math.PI * hours / (shortestHours * Math.pow(100, wave / (WAVES - 1.0))));
    }
    return attitudeMas * Math.sqrt(2.0 / WAVES) * sum;
  }
}
