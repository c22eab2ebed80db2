package org.sphaera.analysis;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.algebra.EvenSample;
import org.sphaera.comparison.Analysis;
import org.sphaera.comparison.Anomalies;
import org.sphaera.comparison.BandFits;
import org.sphaera.comparison.CatalogueMatch;
import org.sphaera.comparison.Comparison;
import org.sphaera.comparison.Difference;
import org.sphaera.comparison.FrameFit;
import org.sphaera.comparison.Pair;
import org.sphaera.comparison.PositionMatch;
import org.sphaera.comparison.Stars;
import org.sphaera.driver.Listener;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.file.Piles;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.table.ReadOptions;
import org.sphaera.work.LongStep;
import org.sphaera.work.Threads;

/**
 * Compares runs and catalogues, in memory that does not grow with them.
 *
 * @param asking opens a session that asks something of a run
 */
public record Comparer(
    ReadOptions options,
    Comparison.Plan plan,
    Listener listener,
    Function<StoredRun, Session> asking) {
  /** {@code own} has what is said of each side alone, which overrules what is said of both. */
  public Comparison compare(List<Path> paths, List<ReadOptions> own) {
    if (paths.size() == 1 && byPosition()) {
      throw new BadInputException(
          "--radius matches two catalogues; give the second, or leave it out");
    }
    List<Side> sides = LongStep.of("Reading the catalogues", 0, () -> 0, () -> read(paths, own));
    Side first = sides.get(0);
    StoredRun run = first.run();
    if (sides.size() == 1 && run != null && run.hasTruth()) {
      sides.add(Side.truth(run));
    }
    if (sides.stream().noneMatch(side -> side.stars().hasErrors())) {
      throw new BadInputException(
          "%s %s no errors, so no source can be weighted; add columns such as parallax_error and pmra_error, or name them with --column"
              .formatted(
                  sides.stream().map(Side::name).collect(Collectors.joining(" and ")),
                  sides.size() > 1 ? "have" : "has"));
    }
    List<String> notes =
        sides.stream()
            .flatMap(side -> side.notes().stream())
            .collect(Collectors.toCollection(ArrayList::new));
    double epoch = Stars.epoch(sides.stream().map(Side::stars).toList());
    // What the truth lacks has a note of its own.
    Consumer<String> tell = paths.size() < sides.size() ? note -> {} : notes::add;
    Piles<Pair> pairs =
        LongStep.of("Matching the sources", 0, () -> 0, () -> match(sides, epoch, tell));
    return analyse(sides, pairs, epoch, notes);
  }

  private Piles<Pair> match(List<Side> sides, double epoch, Consumer<String> notes) {
    Stars first = sides.get(0).stars();
    if (sides.size() == 1) {
      return CatalogueMatch.atRest(first, notes);
    }
    Stars second = sides.get(1).stars();
    return CatalogueMatch.atOneEpoch(
        byPosition()
            ? new PositionMatch(plan.radiusArcsec(), epoch).of(first, second, notes)
            : CatalogueMatch.byId(first, second, epoch, notes),
        epoch);
  }

  private Comparison analyse(
      List<Side> sides, Piles<Pair> pairs, double epoch, List<String> notes) {
    EvenSample<Difference> sample = new EvenSample<>(FrameFit.SAMPLE);
    BandFits bands =
        LongStep.of(
            "Sampling the pairs",
            0,
            () -> 0,
            () -> BandFits.settled(plan.bandEdges(), pairs, sample::add));
    Analysis analysis = new Analysis(new FrameFit(Double.POSITIVE_INFINITY, sample.values()), 1);
    LongStep.counted(
        "Fitting the frame",
        pairs.size(),
        tick ->
            pairs.forEach(
                pair -> {
                  analysis.add(pair.difference());
                  bands.add(pair.difference());
                  tick.run();
                }));
    FrameFit fit = analysis.solve();
    bands.fits.forEach(FrameFit::solve);
    boolean banded = !plan.bandEdges().isEmpty();
    if (!fit.determined(0) && !fit.determined(FrameFit.SPIN)) {
      throw new BadInputException(
          "%,d sources can be compared, and a frame needs at least four with errors, in different parts of the sky; give more"
              .formatted(pairs.size()));
    } else if (banded && bands.sources() == 0) {
      throw new BadInputException(
          "--bands needs magnitudes, and no source has one; name their column with --column phot_g_mean_mag=NAME");
    } else if (banded && bands.sources() < pairs.size()) {
      notes.add(
          Plural.format(
              "%,d source{s} {has|have} no magnitude, and {is|are} in no band.",
              pairs.size() - bands.sources()));
    }
    List<FrameFit> fits =
        Stream.concat(Stream.of(fit), banded ? bands.fits.stream() : Stream.empty()).toList();
    Function<Difference, OptionalInt> band =
        source -> banded ? bands.band(source) : OptionalInt.empty();
    double[] variances =
        new FrameErrors(fits, band, pairs, asking).variances(sides, listener, notes);
    sides.forEach(side -> side.stars().entries.close());
    // A band of a few sources would fit their own anomalies.
    Anomalies anomalies =
        new Anomalies(
            pairs,
            source -> {
              FrameFit own = fits.get(band.apply(source).orElse(-1) + 1);
              return Math.max(own.used(0), own.used(FrameFit.SPIN)) < BandFits.FEWEST ? fit : own;
            });
    Comparison whole =
        analysis.result(
            sides.get(0).name(),
            sides.size() > 1 ? sides.get(1).name() : "quasars at rest",
            epoch,
            i -> Math.sqrt(variances[i]),
            notes);
    String disagreement = bands.disagreement();
    return new Comparison(
        whole.first(),
        whole.second(),
        epoch,
        whole.sources(),
        whole.frame(),
        whole.accuracy(),
        whole.bands(),
        whole.correlation(),
        whole.notes(),
        IntStream.range(1, fits.size())
            .mapToObj(
                n -> bands.result(n - 1, i -> Math.sqrt(variances[FrameFit.NAMES.size() * n + i])))
            .toList(),
        disagreement.isEmpty() || banded
            ? disagreement
            : disagreement + " Give --bands 13 for each band's frame.",
        anomalies.worst(),
        anomalies);
  }

  private boolean byPosition() {
    return !Double.isNaN(plan.radiusArcsec());
  }

  /** A common epoch is for the one table that states none; or else for all, whatever they state. */
  private List<Side> read(List<Path> paths, List<ReadOptions> own) {
    List<Side> sides = new ArrayList<>();
    boolean byId = paths.size() > 1 && !byPosition();
    Threads.map(
        paths.size(), i -> Side.read(paths, i, options, own.get(i), Double.NaN, byId), sides::add);
    boolean anyLacks = sides.stream().anyMatch(side -> side.stars().lacksEpoch());
    for (int i = 0; i < sides.size() && !Double.isNaN(options.epoch()); i++) {
      if (sides.get(i).run() == null && (sides.get(i).stars().lacksEpoch() || !anyLacks)) {
        sides.get(i).stars().entries.close();
        sides.set(i, Side.read(paths, i, options, own.get(i), options.epoch(), byId));
      }
    }
    options
        .columns()
        .forEach(
            (ours, theirs) -> {
              String unmet = ColumnSearch.unmet(ours, theirs);
              if (sides.stream()
                  .allMatch(side -> side.notes().stream().anyMatch(note -> note.endsWith(unmet)))) {
                throw new BadInputException(
                    "no catalogue has the column of --column %s=%s; check its name"
                        .formatted(ours, theirs));
              }
            });
    return sides;
  }
}
