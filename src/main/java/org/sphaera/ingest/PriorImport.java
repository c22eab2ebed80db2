package org.sphaera.ingest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Source;
import org.sphaera.comparison.Stars;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.file.Piles;
import org.sphaera.input.catalogue.PriorReader;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.input.column.Field;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.task.Job;
import org.sphaera.run.Journal;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.Locations;
import org.sphaera.store.Places;
import org.sphaera.store.codec.Kind;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.ReadReport;

/** Matches an earlier catalogue with a run's sources by id, and writes each shard's priors. */
record PriorImport(Job job, ReadOptions options) {
  static final String ROLE = "prior catalogue";

  /** With fewer matches the priors cannot tell the frame's rotations. */
  private static final int LEAST_MATCHES = 3;

  /** A star this far from its entry, uas, is another star: a degree. */
  private static final double ANOTHER_STAR = 3.6e9;

  /** Reads a scenario's prior catalogue, if it has one, only to refuse one that cannot be used. */
  static void check(Scenario scenario, ReadOptions options) {
    if (scenario.hasPriorCatalogue()) {
      read(scenario, options, star -> {});
    }
  }

  void write(Consumer<String> notes) {
    Scenario scenario = job.settings();
    Path file = Locations.path(scenario.get(Keys.PRIOR_CATALOGUE));
    double epoch = Mission.referenceEpoch(scenario);
    double[] shared = sharedByEarlierRun(scenario, Double.NaN);
    long matched = 0;
    long entries;
    try (Piles<Stars.Entry> byId = new Piles<>(Stars.FORM)) {
      read(
              scenario,
              options,
              star -> byId.add(Source.bareId(star.star().id()), new Stars.Entry(0, star)))
          .notes(file)
          .forEach(notes);
      entries = byId.size();
      try (Piles<Stars.Entry> byShard =
          byId.regrouped(
              entry -> Source.bareId(entry.id()),
              job.shards(),
              shard -> GivenColumns.ids(job, shard))) {
        for (int shard = 0; shard < job.shards(); shard++) {
          Map<String, PriorStar> stars = new HashMap<>();
          byShard.get(shard).forEach(entry -> stars.put(Source.bareId(entry.id()), entry.value()));
          job.store()
              .write(
                  Kind.PRIORS,
                  Kind.DATA,
                  shard,
                  job.store().read(Kind.SOURCES, Kind.DATA, shard).stream()
                      .map(
                          source ->
                              Optional.ofNullable(stars.get(Source.bareId(source.id())))
                                  .map(
                                      star ->
                                          checked(
                                              file,
                                              source,
                                              SourcePrior.of(
                                                  ownPart(star, source, shared), source, epoch))))
                      .toList());
          matched += stars.size();
        }
      }
    }
    if (matched < LEAST_MATCHES) {
      throw new BadInputException(
          "%s has the ids of %d of this run's sources, too few to fix the frame; prior.catalogue is matched by source_id, so give both the same ids"
              .formatted(file, matched));
    } else if (entries > matched) {
      notes.accept(
          file.getFileName()
              + Plural.format(
                  ": %,d of its %,d sources {is|are} not in this run.",
                  entries - matched, entries));
    }
  }

  private static SourcePrior checked(Path file, Source source, SourcePrior prior) {
    if (!(StrictMath.hypot(prior.target()[0], prior.target()[1]) < ANOTHER_STAR)
        || !(prior.normals()[0] > 0)) {
      throw new BadInputException(
          "%s: source %s lies over a degree from the run's source with that id; give a catalogue of the same stars under the same ids"
              .formatted(file, source.id()));
    }
    return prior;
  }

  /**
   * An epoch or a frame on the command line speaks of the starting catalogue; the prior has keys of
   * its own.
   */
  private static ReadReport read(
      Scenario scenario, ReadOptions options, Consumer<PriorStar> stars) {
    Map<String, String> columns = new HashMap<>();
    for (String entry : scenario.get(ColumnKeys.PRIOR_COLUMNS)) {
      String[] sides = entry.split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException(
            "prior.columns cannot have '%s'; give NAME=COLUMN, as in \"source_id=dr3_key\""
                .formatted(entry));
      }
      columns.put(Field.named(sides[0].strip()).label(), sides[1].strip());
    }
    double epoch = scenario.get(ColumnKeys.PRIOR_EPOCH);
    try {
      return PriorReader.read(
              Locations.path(scenario.get(Keys.PRIOR_CATALOGUE)),
              ColumnSearch.shared(
                  options, new ReadOptions(columns, null, epoch == 0 ? Double.NaN : epoch, "")),
              stars)
          .reworded(PriorImport::withOwnKeys);
    } catch (BadInputException e) {
      throw new BadInputException(withOwnKeys(String.valueOf(e.getMessage())), e);
    }
  }

  /** A reader's advice, with the keys that reach a prior in place of the options. */
  private static String withOwnKeys(String advice) {
    return advice
        .replace("--epoch ", "--set prior.epoch=")
        .replaceAll(
            "--column (\\S+=[^\\s,)]*[^\\s,.)])(?: --column (\\S+=[^\\s,)]*[^\\s,.)]))",
            "prior.columns = [\"$1\", \"$2\"]")
        .replaceAll("--column (?=\\w+=)", "--set prior.columns=");
  }

  /**
   * If the prior is the catalogue of a run that knows them, the covariance of that run's {@link
   * CommonModes} at an epoch, or for NaN at its own. Else it is empty.
   */
  static double[] sharedByEarlierRun(Scenario scenario, double epoch) {
    Path file = Locations.path(scenario.get(Keys.PRIOR_CATALOGUE));
    if (!(file.endsWith("catalogue.csv") || file.endsWith("catalogue.hats"))
        || !Files.isDirectory(file.resolveSibling(Places.COMMITS))) {
      return new double[0];
    }
    StoredRun earlier = StoredRun.open(file.resolveSibling(""));
    double[] modes =
        earlier.hasCatalogue() && earlier.inherits().isEmpty()
            ? Journal.array(earlier.commit.getEnding().getModes())
            : new double[0];
    return modes.length == 0 || Double.isNaN(epoch)
        ? modes
        : CommonModes.after(modes, epoch - Mission.referenceEpoch(earlier.scenario()));
  }

  /**
   * A star's entry without the errors that it shares with all others, which no mean removes and so
   * must not count as its own. Those of the frame's own sources cannot be told apart so.
   */
  private static PriorStar ownPart(PriorStar star, Source source, double[] shared) {
    if (shared.length == 0 || source.frameTarget() != null) {
      return star;
    }
    double[] own =
        Sums.subtract(
            star.covariance().clone(), CommonModes.covariance(source.reference().triad(), shared));
    return MatrixFeatures_DDRM.isPositiveDefinite(Small.square(own))
        ? new PriorStar(star.star(), own)
        : star;
  }
}
