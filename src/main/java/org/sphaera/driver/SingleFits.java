package org.sphaera.driver;

import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.sphaera.api.Api;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.driver.output.EpochCatalogue;
import org.sphaera.driver.output.SingleFit;
import org.sphaera.error.BadInputException;
import org.sphaera.table.ReadOptions;
import org.sphaera.weights.EpochWeights;

/**
 * Single-source solutions from epoch astrometry: the command {@code fit}.
 *
 * @param epoch the reference epoch, a Julian year
 * @param radialVelocityKmS of a file's one source, if the file gives none; else NaN
 */
@Api
public record SingleFits(double epoch, EpochWeights weights, double radialVelocityKmS) {
  /** The reference epoch of Gaia DR4. */
  public static final double DR4_EPOCH = EpochAstrometry.DR4_EPOCH;

  /** Robust weights, at the epoch of Gaia DR4. */
  public static final SingleFits DEFAULT =
      new SingleFits(DR4_EPOCH, EpochWeights.ROBUST, Double.NaN);

  /** Refuses an epoch or a velocity that cannot be meant. */
  public SingleFits {
    if (!(epoch >= 1900 && epoch <= 2100)) {
      throw new BadInputException(
          "--epoch cannot be " + epoch + "; give a Julian year from 1900 to 2100");
    } else if (Math.abs(radialVelocityKmS) > Units.LIGHT_KM_S / 10) {
      throw new BadInputException(
          "--radial-velocity cannot be " + radialVelocityKmS + "; give km/s");
    }
  }

  /**
   * Fits each source of a file, once the whole file has proved readable, and returns notes for the
   * user. A source's correction is its offset from the file's reference position, which is NaN
   * where the file has none.
   */
  public List<String> forEach(Path file, ReadOptions options, Consumer<SolvedSource> visitor) {
    return new EpochCatalogue(new SingleFit(epoch, weights, radialVelocityKmS), file, options)
        .forEach(source -> visitor.accept(SolvedSource.of(source)));
  }

  /** Writes the solutions as CSV, and returns notes for the user. */
  public List<String> write(Path file, ReadOptions options, Writer out) {
    return new EpochCatalogue(new SingleFit(epoch, weights, radialVelocityKmS), file, options)
        .write(out);
  }
}
