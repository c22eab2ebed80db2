package org.sphaera.analysis;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.PriorStar;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Analysis;
import org.sphaera.comparison.CatalogueMatch;
import org.sphaera.comparison.Comparison;
import org.sphaera.comparison.FrameFit;
import org.sphaera.driver.Listener;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Plural;
import org.sphaera.input.catalogue.PriorReader;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.Places;
import org.sphaera.table.ReadOptions;
import org.sphaera.work.LongStep;
import org.sphaera.work.Threads;

/**
 * Compares runs and catalogues.
 *
 * @param asking opens a session that asks something of a run
 */
public record Comparer(
    ReadOptions options, Listener listener, Function<StoredRun, Session> asking) {
  private static final int UNKNOWNS = FrameFit.NAMES.size();

  /** The share of a variance that the exact solve may leave out. */
  private static final double PRECISION = 0.02;

  /** A run's exact errors already hold what raises its chi-square by up to this much. */
  private static final double EXPLAINED = 1.5;

  /** One side. Only a run knows what its sources share. */
  private record Side(
      String name, List<PriorStar> stars, @Nullable StoredRun run, List<String> notes) {
    boolean lacksEpoch() {
      return stars.stream().anyMatch(entry -> Double.isNaN(entry.star().epoch()));
    }

    boolean hasErrors() {
      return stars.stream()
          .anyMatch(
              star ->
                  IntStream.range(0, Astrometry.PARAMETERS)
                      .anyMatch(j -> star.covariance()[(Astrometry.PARAMETERS + 1) * j] > 0));
    }
  }

  /**
   * What every run's report shows: the same analysis, with the frame's errors as the summary has
   * them.
   */
  public static Comparison of(StoredRun run) {
    Analysis analysis = new Analysis();
    SolutionFrame frame = run.frame();
    run.forEachSource(
        source -> {
          Astrometry a = source.astrometry();
          if (run.hasTruth() && source.error() != null) {
            analysis.add(Differences.of(source, source.error()));
          } else if (!run.hasTruth()
              && source.solved()
              && frame.singlesOut()
              && source.source().frameTarget() != null) {
            analysis.addToFrame(
                Differences.of(
                    source,
                    new double[] {
                      Double.NaN,
                      Double.NaN,
                      a.parallax() * Units.UAS_PER_MAS,
                      a.pmra() * Units.UAS_PER_MAS,
                      a.pmdec() * Units.UAS_PER_MAS
                    }));
          }
          if (!run.hasTruth() && source.solved()) {
            analysis.addErrors(Differences.of(source, null));
          }
        });
    FrameFit fit = analysis.solve();
    double[] modes = run.modes(frame);
    IntToDoubleFunction errors =
        i -> {
          int mode = i < FrameFit.GLIDE ? i : i == FrameFit.OFFSET ? CommonModes.OFFSET : -1;
          return Math.sqrt(
              mode >= 0 && modes[(CommonModes.SIZE + 1) * mode] > fit.covariance(i, i)
                  ? modes[(CommonModes.SIZE + 1) * mode]
                  : fit.covariance(i, i));
        };
    return analysis.result(
        run.scenario().get(Keys.NAME),
        run.hasTruth() ? "the truth" : "quasars at rest",
        Mission.referenceEpoch(run.scenario()),
        errors,
        List.of());
  }

  /** {@code own} has what is said of each side alone, which overrules what is said of both. */
  public Comparison compare(List<Path> paths, List<ReadOptions> own) {
    List<Side> sides = LongStep.of("Reading the catalogues", 0, () -> 0, () -> read(paths, own));
    Side first = sides.get(0);
    if (sides.size() == 1 && first.run != null && first.run.hasTruth()) {
      sides.add(truth(first.run));
    }
    if (sides.stream().noneMatch(Side::hasErrors)) {
      throw new BadInputException(
          "%s %s no errors, so no source can be weighted; add columns such as parallax_error and pmra_error, or name them with --column"
              .formatted(
                  sides.stream().map(Side::name).collect(Collectors.joining(" and ")),
                  sides.size() > 1 ? "have" : "has"));
    }
    List<String> notes =
        sides.stream()
            .flatMap(side -> side.notes.stream())
            .collect(Collectors.toCollection(ArrayList::new));
    double epoch = CatalogueMatch.epoch(sides.stream().map(Side::stars).toList());
    // What the truth lacks has a note of its own.
    List<CatalogueMatch.Pair> pairs =
        sides.size() == 1
            ? CatalogueMatch.atRest(first.stars, notes::add)
            : CatalogueMatch.of(
                first.stars,
                sides.get(1).stars,
                epoch,
                paths.size() == 1 ? note -> {} : notes::add);
    Analysis analysis = new Analysis();
    pairs.forEach(pair -> analysis.add(pair.difference()));
    FrameFit fit = analysis.solve();
    if (!fit.determined(0) && !fit.determined(FrameFit.SPIN)) {
      throw new BadInputException(
          "%,d sources can be compared, and a frame needs at least four with errors, in different parts of the sky; give more"
              .formatted(pairs.size()));
    }
    double[] variances = variances(fit, pairs, sides, notes);
    return analysis.result(
        first.name,
        sides.size() > 1 ? sides.get(1).name : "quasars at rest",
        epoch,
        i -> Math.sqrt(variances[i]),
        notes);
  }

  /** The fit's variances, with each run's part put right for all that its sources share. */
  private double[] variances(
      FrameFit fit, List<CatalogueMatch.Pair> pairs, List<Side> sides, List<String> notes) {
    double[] fitted = IntStream.range(0, UNKNOWNS).mapToDouble(i -> fit.covariance(i, i)).toArray();
    if (sides.stream().anyMatch(side -> side.run == null && side.hasErrors())) {
      notes.add(
          "A table's sources are taken as independent, so the frame's errors leave out what they share.");
    }
    if (sides.stream().allMatch(side -> side.run == null)) {
      return fitted;
    } else if (sides.stream().filter(Side::hasErrors).count() > 1) {
      notes.add(
          "The two catalogues are taken as independent. If they rest on the same observations, they should differ by less than the errors given here.");
    }
    Map<String, CatalogueMatch.Pair> byId =
        pairs.stream().collect(Collectors.toMap(CatalogueMatch.Pair::id, pair -> pair));
    double[] formal = new double[UNKNOWNS];
    double[] total = new double[UNKNOWNS];
    for (Side side : sides) {
      double[] own = new double[UNKNOWNS];
      side.stars.forEach(
          entry ->
              terms(
                  fit,
                  byId.get(Source.bareId(entry.star().id())),
                  entry.star().epoch(),
                  (c, i) -> own[i] += square(c, entry.covariance())));
      Sums.add(own, formal);
      Sums.add(side.run == null ? own : exact(side.run, fit, byId), total);
    }
    return IntStream.range(0, UNKNOWNS)
        .mapToDouble(
            i -> total[i] + (fitted[i] > EXPLAINED * formal[i] ? fitted[i] - formal[i] : 0))
        .toArray();
  }

  private double[] exact(StoredRun run, FrameFit fit, Map<String, CatalogueMatch.Pair> byId) {
    listener.note(
        "Solving for the exact errors of the frame of "
            + run.directory()
            + "; its catalogue.csv can be compared without that.");
    double epoch = Mission.referenceEpoch(run.scenario());
    try (Session session = asking.apply(run)) {
      double[][] covariance =
          new CatalogueCovariance(run, UNKNOWNS)
              .solve(
                  session,
                  (source, out) ->
                      terms(fit, byId.get(Source.bareId(source.source().id())), epoch, out),
                  PRECISION)
              .covariance();
      return IntStream.range(0, UNKNOWNS).mapToDouble(i -> Math.max(0, covariance[i][i])).toArray();
    }
  }

  /** How the fit depends on a source's parameters, which hold at an epoch. */
  private static void terms(
      FrameFit fit,
      CatalogueMatch.@Nullable Pair pair,
      double epoch,
      ObjIntConsumer<double[]> out) {
    double[][] rows = pair == null ? new double[0][] : fit.influence(pair.difference());
    double years = pair == null || Double.isNaN(pair.epoch() - epoch) ? 0 : pair.epoch() - epoch;
    for (int i = 0; i < rows.length; i++) {
      rows[i][3] += years * rows[i][0];
      rows[i][4] += years * rows[i][1];
      out.accept(rows[i], i);
    }
  }

  /** c'C c, over the parameters that c has. */
  private static double square(double[] c, double[] covariance) {
    double sum = 0;
    for (int i = 0; i < covariance.length; i++) {
      double term = c[i / c.length] * c[i % c.length] * covariance[i];
      sum += Double.isNaN(term) ? 0 : term;
    }
    return sum;
  }

  /** A common epoch is for the one table that states none; or else for all, whatever they state. */
  private List<Side> read(List<Path> paths, List<ReadOptions> own) {
    List<Side> sides = new ArrayList<>();
    Threads.map(paths.size(), i -> read(paths, i, own.get(i), Double.NaN), sides::add);
    boolean anyLacks = sides.stream().anyMatch(Side::lacksEpoch);
    for (int i = 0; i < sides.size() && !Double.isNaN(options.epoch()); i++) {
      if (sides.get(i).run == null && (sides.get(i).lacksEpoch() || !anyLacks)) {
        sides.set(i, read(paths, i, own.get(i), options.epoch()));
      }
    }
    options
        .columns()
        .forEach(
            (ours, theirs) -> {
              String unmet = ColumnSearch.unmet(ours, theirs);
              if (sides.stream()
                  .allMatch(side -> side.notes.stream().anyMatch(note -> note.endsWith(unmet)))) {
                throw new BadInputException(
                    "no catalogue has the column of --column %s=%s; check its name"
                        .formatted(ours, theirs));
              }
            });
    for (int i = 0; sides.size() > 1 && i < 2; i++) {
      Side side = sides.get(i);
      if (side.run == null) {
        sides.set(
            i,
            new Side(
                side.name,
                CatalogueMatch.namedLike(side.stars, sides.get(1 - i).stars),
                null,
                side.notes));
      }
    }
    return sides;
  }

  /** The fewest last parts of a path that tell it from the other side's. */
  private static String name(List<Path> paths, int side) {
    Path path = paths.get(side).toAbsolutePath().normalize();
    Path other = paths.get(paths.size() - 1 - side).toAbsolutePath().normalize();
    int from = path.getNameCount() - (path.endsWith("catalogue.csv") ? 2 : 1);
    while (from > 0
        && !other.equals(path)
        && other.endsWith(path.subpath(from, path.getNameCount()).toString())) {
      from--;
    }
    return from < 0 ? path.toString() : path.subpath(from, path.getNameCount()).toString();
  }

  private Side read(List<Path> paths, int side, ReadOptions own, double commonEpoch) {
    Path path = paths.get(side);
    List<PriorStar> stars = new ArrayList<>();
    if (!Files.isDirectory(path.resolve(Places.COMMITS))) {
      Path file =
          Files.isRegularFile(path.resolve("catalogue.csv")) ? path.resolve("catalogue.csv") : path;
      ReadOptions mine =
          ColumnSearch.shared(
              options,
              new ReadOptions(
                  own.columns(),
                  own.encoding(),
                  Double.isNaN(own.epoch()) ? commonEpoch : own.epoch(),
                  own.frame().isEmpty() ? options.frame() : own.frame()));
      String prefix = paths.size() == 1 ? "--" : side == 0 ? "--first-" : "--second-";
      UnaryOperator<String> advice =
          text -> text.replaceAll("--(?=(column|epoch|frame) )(?!column \\S+ does not)", prefix);
      try {
        return new Side(
            name(paths, side),
            stars,
            null,
            PriorReader.readAny(file, mine, paths.size() > 1, stars::add)
                .reworded(advice)
                .notes(file));
      } catch (BadInputException e) {
        throw new BadInputException(advice.apply(String.valueOf(e.getMessage())), e);
      }
    }
    StoredRun run = StoredRun.open(path);
    run.requireCatalogue();
    run.requirePlugins();
    run.forEachSource(
        source -> {
          if (source.solved()) {
            PriorStar entry =
                new PriorStar(star(run, source.source(), source.astrometry()), source.covariance());
            stars.add(source.parallaxHeld() ? entry.withoutParallax() : entry);
          }
        });
    long unsolved = run.commit.getOrigin().getSources() - stars.size();
    return new Side(
        name(paths, side),
        stars,
        run,
        unsolved == 0
            ? List.of()
            : List.of(
                path
                    + Plural.format(
                        ": %,d source{s} {has|have} no solution, and {is|are} left out.",
                        unsolved)));
  }

  private static Side truth(StoredRun run) {
    List<PriorStar> stars = new ArrayList<>();
    double[] exact = new double[SourceBlock.MATRIX];
    run.forEachSource(
        source -> {
          Astrometry truth = source.source().truth();
          if (truth != null && !source.source().disturbed()) {
            stars.add(new PriorStar(star(run, source.source(), truth), exact));
          }
        });
    long others = run.commit.getOrigin().getSources() - stars.size();
    return new Side(
        "the truth",
        stars,
        null,
        others == 0
            ? List.of()
            : List.of(
                "%,d sources are simulated binaries or have no truth, and are left out."
                    .formatted(others)));
  }

  private static Star star(StoredRun run, Source source, Astrometry astrometry) {
    return new Star(
        source.id(),
        Mission.referenceEpoch(run.scenario()),
        astrometry,
        source.magnitude(),
        source.frameTarget() != null,
        source.radialVelocityKmS(),
        source.columns());
  }
}
