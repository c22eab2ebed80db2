package org.sphaera.ingest;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.error.BadInputException;
import org.sphaera.export.SourceTable;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.store.Places;

/** A simulated run whose true stars a later mission observes again. */
public final class EarlierMission {
  private static final String TRUTH = "truth.csv";

  /** With these a star is a binary in both missions or in neither. */
  private static final List<Key<?>> OF_THE_STARS =
      List.of(
          Keys.SEED,
          Keys.BINARY_FRACTION,
          Keys.BINARY_MIN_MAS,
          Keys.BINARY_MAX_MAS,
          FrameKeys.ACCELERATION);

  private EarlierMission() {}

  /**
   * The later mission's scenario, with the run's stars as its sky and the run's catalogue as its
   * prior.
   */
  public static Scenario followedBy(StoredRun run, Scenario later) {
    run.requireCatalogue();
    Scenario earlier =
        run.simulation()
            .filter(unused -> run.hasTruth())
            .orElseThrow(
                () ->
                    new BadInputException(
                        run.directory()
                            + " was not simulated, so its true stars are unknown; give its catalogue.csv as both --catalogue and prior.catalogue instead"));
    if (!later.get(Keys.CATALOGUE).isEmpty() || later.hasPriorCatalogue()) {
      throw new BadInputException(
          "--after takes the sky and the prior from the earlier run; leave out --catalogue, sky.catalogue and prior.catalogue");
    } else if (later.isGiven(Keys.NOISE_SEED)
        && later.get(Keys.NOISE_SEED) == earlier.noiseSeed()) {
      throw new BadInputException(
          "noise.seed is that of the earlier run, whose noise would repeat; give another, or leave it out");
    }
    Scenario next =
        later
            .with(Keys.CATALOGUE, SourceTable.TRUTH.in(run).toString())
            .with(Keys.PRIOR_CATALOGUE, SourceTable.CATALOGUE.in(run).toString())
            .without(Keys.FILL);
    for (Key<?> key : OF_THE_STARS) {
      next = next.with(key.name(), ScenarioFiles.format(earlier.get(key)));
    }
    if (later.get(Keys.NOISE_SEED).equals(Keys.NOISE_SEED.fallback())) {
      next =
          next.with(
              Keys.NOISE_SEED,
              new SplittableRandom(
                      new SplittableRandom(earlier.noiseSeed()).nextLong() + later.get(Keys.SEED))
                  .nextLong(1L << 30));
    }
    return later.isGiven(Keys.SCALE) ? next : next.with(Keys.SCALE, earlier.get(Keys.SCALE));
  }

  /**
   * Gives the stars of a file what it lacks. The truth.csv of format versions 1 and 2 has neither
   * magnitudes nor frame flags, but its run has.
   */
  static UnaryOperator<Star> completion(Path file) {
    Path folder = file.resolveSibling("");
    if (!file.endsWith(TRUTH)
        || !Files.isDirectory(folder.resolve(Places.COMMITS))
        || !lacksMagnitudes(file)) {
      return star -> star;
    }
    Map<String, Source> byId = new HashMap<>();
    StoredRun.open(folder)
        .forEachSource(solution -> byId.put(solution.source().id(), solution.source()));
    return star -> {
      Source known = byId.get(star.id());
      return known == null
          ? star
          : new Star(
              star.id(),
              star.epoch(),
              star.astrometry(),
              known.magnitude(),
              known.frameTarget() != null,
              known.radialVelocityKmS(),
              star.columns());
    };
  }

  private static boolean lacksMagnitudes(Path truth) {
    try (BufferedReader lines = Files.newBufferedReader(truth)) {
      return String.valueOf(lines.readLine()).endsWith(",disturbed");
    } catch (IOException theReaderWillSayWhy) {
      return false;
    }
  }
}
