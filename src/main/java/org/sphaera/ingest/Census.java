package org.sphaera.ingest;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.input.catalogue.CatalogueReader;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.ReadReport;

/** What one reading of a catalogue tells about it. */
final class Census implements Consumer<Star> {

  /** Below this the fields of view would overlap or span the sky. */
  private static final double SMALLEST_SCALE = 2e-4;

  long stars;
  boolean hasFrameReferences;
  boolean integerIds = true;
  long withoutMagnitude;

  /** That of the first star; NaN if the catalogue is silent. */
  double epoch = Double.NaN;

  List<String> notes = List.of();

  /** Of a catalogue whose ids other tables refer to. */
  static Census of(Path catalogue, ReadOptions options) {
    Census census = new Census();
    return census.noting(catalogue, CatalogueReader.read(catalogue, options, census));
  }

  /**
   * Of a catalogue that is to be observed, which {@code reader} reads with a name for the fallback
   * epoch.
   */
  static Census ofSky(
      Path catalogue,
      double referenceEpoch,
      BiFunction<String, Consumer<Star>, ReadReport> reader) {
    Census census = new Census();
    return census.noting(
        catalogue,
        reader.apply(
            String.format(Locale.ROOT, "the run's reference epoch, J%.2f", referenceEpoch),
            census));
  }

  private Census noting(Path catalogue, ReadReport report) {
    notes = report.notes(catalogue);
    return this;
  }

  @Override
  public void accept(Star star) {
    epoch = stars++ == 0 ? star.epoch() : epoch;
    hasFrameReferences |= star.frameReference();
    withoutMagnitude += Double.isNaN(star.magnitude()) ? 1 : 0;
    integerIds &= Source.isIntegerId(star.id());
  }

  String lackOfMagnitudes(Scenario scenario) {
    return Plural.format(
        "%,d star{s} {has|have} no magnitude, on which the noise depends, and count{s|} as G = %s (sky.magnitude_max); a column phot_g_mean_mag gives them one.",
        withoutMagnitude, scenario.get(Keys.MAGNITUDE_MAX));
  }

  /** Whether a star has a say in the frame: the flagged ones, or all if none is flagged. */
  boolean inFrame(Star star) {
    return star.frameReference() || !hasFrameReferences;
  }

  /** The scenario with the scale that suits so many stars, unless it has one of its own. */
  Scenario scaled(Scenario scenario, Path catalogue) {
    if (scenario.isGiven(Keys.SCALE)) {
      return scenario;
    }
    double scale = (double) SampleKeys.iterated(scenario, stars) / 1e6;
    if (scale < SMALLEST_SCALE) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s gives %d stars to iterate on, and a global solution needs at least %.0f; give --scale, and --set sky.fill=1 to add simulated stars",
              catalogue,
              SampleKeys.iterated(scenario, stars),
              SMALLEST_SCALE * 1e6));
    }
    return scenario.with(Keys.SCALE, Math.min(1, scale));
  }
}
