package org.sphaera.analysis;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Vec3;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.comparison.Analysis;
import org.sphaera.comparison.Comparison;
import org.sphaera.comparison.Difference;
import org.sphaera.comparison.FrameFit;
import org.sphaera.driver.SolvedSource;
import org.sphaera.error.Examples;
import org.sphaera.export.SourceTable;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.measure.Mission;
import org.sphaera.pipeline.errors.SolutionFrame;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.run.RunHandle;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.Keys;
import org.sphaera.statistics.CommonModes;
import org.sphaera.statistics.ProfileSums;
import org.sphaera.statistics.ResidualPatterns;
import org.sphaera.statistics.ResidualStatistics;
import org.sphaera.store.DamagedFileException;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;
import org.sphaera.weights.OddMotions;

/**
 * What one reading of a run's sources shows. Each shard makes one, and they add up to one of
 * bounded size. The summary, the accuracy, the residuals' patterns and the report all come from it.
 */
public final class Survey implements Serializable {
  private static final long serialVersionUID = 1;

  /** Excess noise with a significance above this is taken to be real. */
  private static final double SIGNIFICANT = 2;

  /** The plain sums. */
  public enum Sum {
    PRIMARIES,
    FRAME_SOURCES,
    SOLVED,
    GOOD_MEASUREMENTS,
    CHI2,
    INJECTED,
    FOUND,
    FLAGGED,
    BINARIES,
    BINARIES_FOUND,
    WITH_PRIOR,
    CONFLICTS,
    /** The unknowns that the sources' priors determine, in place of the measurements. */
    HELD_BY_PRIORS,
    WITH_ERRORS,
    PARALLAX_ERRORS,
    /** Shards that an earlier release has solved. */
    WITHOUT_PATTERNS
  }

  public final SkySurvey sky;
  public final AccuracyBins accuracy = new AccuracyBins();
  public final OddMotions odd = new OddMotions();
  public final ParameterRms normalised = new ParameterRms();
  public final ProfileSums profiles = new ProfileSums();
  public final double[] residualCounts = new double[ResidualStatistics.BINS];

  final ResidualPatterns patterns = new ResidualPatterns();
  final ParameterRms errors = new ParameterRms();
  final ParameterRms formalErrors = new ParameterRms();
  final ParameterRms moved = new ParameterRms();
  final ParameterRms movedFromFits = new ParameterRms();
  final CoverageCheck coverage = new CoverageCheck();
  final Rejections rejections = new Rejections();
  final SingleFitGain gain = new SingleFitGain();
  final Examples unsolved = new Examples();

  /** The sum of r r' over the solved sources' directions. */
  final double[] directions = new double[9];

  /** Against the truth, or else the quasars against rest. */
  private final Analysis analysis;

  private final EnumMap<Sum, Double> sums = new EnumMap<>(Sum.class);

  /** The pipeline. With {@code writes} each shard also leaves its part of the catalogue. */
  private record Reading(
      RunHandle run, SkySurvey.Maps maps, FrameFit rule, boolean singlesOut, boolean writes)
      implements Tally<Survey> {
    @Override
    public Survey of(Workspace workspace, int shard) {
      StoredRun stored = run.get();
      List<SolvedSource> sources = stored.sources(shard, !maps.passes().isEmpty());
      if (writes) {
        SourceTable.CATALOGUE.writePart(
            workspace.store(), stored, shard, SourceTable.catalogueRows(stored, sources));
      }
      Survey part = new Survey(maps, rule, stored.shards());
      part.addShard(stored, shard, sources, singlesOut);
      return part;
    }

    @Override
    public Survey addUp(List<Survey> parts) {
      Survey sum = new Survey(maps, rule, 1);
      parts.forEach(sum::addAll);
      return sum;
    }
  }

  private Survey(SkySurvey.Maps maps, FrameFit rule, int parts) {
    sky = new SkySurvey(maps);
    analysis = new Analysis(rule, parts);
  }

  /** Reads a run, and if told to leaves the parts of its catalogue.csv. */
  public static Survey of(StoredRun run, SkySurvey.Maps maps, boolean writes) {
    boolean singlesOut = run.hasCatalogue() && !run.hasTruth() && run.frame().singlesOut();
    FrameFit rule =
        new FrameFit(
            Double.POSITIVE_INFINITY,
            SolutionFrame.sample(
                run.hasCatalogue() && (run.hasTruth() || singlesOut) ? run.shards() : 0,
                shard ->
                    run.sources(shard, false).stream()
                        .flatMap(
                            source ->
                                Stream.ofNullable(Differences.forFrame(source, run.hasTruth())))
                        .toList()));
    try {
      Survey survey =
          run.place()
              .sum(
                  "Summing up",
                  run.shards(),
                  new Reading(new RunHandle(run), maps, rule, singlesOut, writes));
      survey.analysis.solve();
      return survey;
    } catch (DamagedFileException e) {
      if (run.hasCatalogue()) {
        throw e;
      }
      // A driver that is still solving prunes its files; the passes are worth showing even so.
      return empty(maps.level());
    }
  }

  /** Of no source. */
  public static Survey empty(int level) {
    return new Survey(
        new SkySurvey.Maps(level, List.of()), new FrameFit(Double.POSITIVE_INFINITY, List.of()), 1);
  }

  public SkySurvey.Maps maps() {
    return sky.maps;
  }

  public double sum(Sum which) {
    return sums.getOrDefault(which, 0.0);
  }

  long count(Sum which) {
    return (long) sum(which);
  }

  /**
   * What the run's report shows: the analysis of {@code compare}, with the frame's errors as the
   * summary has them.
   */
  public Comparison comparison(StoredRun run) {
    double[] modes = run.modes();
    return analysis.result(
        run.scenario().get(Keys.NAME),
        run.hasTruth() ? "the truth" : "quasars at rest",
        Mission.referenceEpoch(run.scenario()),
        i -> {
          int mode = i < FrameFit.GLIDE ? i : i == FrameFit.OFFSET ? CommonModes.OFFSET : -1;
          double own = analysis.fit().covariance(i, i);
          return Math.sqrt(
              mode >= 0 && modes[(CommonModes.SIZE + 1) * mode] > own
                  ? modes[(CommonModes.SIZE + 1) * mode]
                  : own);
        },
        List.of());
  }

  private void addAll(Survey part) {
    sky.addAll(part.sky);
    accuracy.addAll(part.accuracy);
    odd.addAll(part.odd);
    normalised.addAll(part.normalised);
    profiles.add(part.profiles);
    patterns.add(part.patterns);
    errors.addAll(part.errors);
    formalErrors.addAll(part.formalErrors);
    moved.addAll(part.moved);
    movedFromFits.addAll(part.movedFromFits);
    coverage.addAll(part.coverage);
    rejections.addAll(part.rejections);
    gain.addAll(part.gain);
    unsolved.addAll(part.unsolved);
    analysis.addAll(part.analysis);
    Sums.add(part.residualCounts, residualCounts);
    Sums.add(part.directions, directions);
    part.sums.forEach(this::add);
  }

  private void addShard(StoredRun run, int shard, List<SolvedSource> sources, boolean singlesOut) {
    sky.add(sources, run.snapshotPasses());
    IntPredicate iterated = run.iterated(shard);
    for (int i = 0; i < sources.size(); i++) {
      SolvedSource source = sources.get(i);
      Quality quality = source.quality();
      add(Sum.PRIMARIES, source.primary() ? 1 : 0);
      add(Sum.FRAME_SOURCES, source.solved() && source.source().frameTarget() != null ? 1 : 0);
      coverage.add(source);
      if (quality != null && !source.solved()) {
        unsolved.add(source.source().id());
      } else if (quality != null) {
        rejections.add(source, quality, iterated.test(i));
        addFit(source, quality);
        addAstrometry(source, run.hasTruth(), singlesOut);
        if (!run.hasTruth()) {
          odd.add(
              new OddMotions.Suspect(
                  source.source().id(), source.source().magnitude(), quality, false, shard));
        }
      }
    }
    if (run.hasCatalogue()) {
      addFiles(run, shard, sources);
    }
  }

  /** What a {@link SolvedSource} does not hold. */
  private void addFiles(StoredRun run, int shard, List<SolvedSource> sources) {
    Store store = run.directory.store();
    ResidualStatistics statistics = store.read(Kind.STATISTICS, run.solution(), shard);
    Sums.add(statistics.residualCounts(), residualCounts);
    Optional.ofNullable(statistics.profiles()).ifPresent(profiles::add);
    Optional.ofNullable(statistics.patterns())
        .ifPresentOrElse(patterns::add, () -> add(Sum.WITHOUT_PATTERNS, 1));
    boolean withPriors = run.problem().priors().onSources();
    if (withPriors || run.commit.getOrigin().getEpochAstrometry()) {
      double[] alone =
          store.read(Kind.SOURCE_FACTORS, run.generations().normals(), shard).covariance();
      List<Optional<SourcePrior>> priors =
          withPriors ? store.read(Kind.PRIORS, Kind.DATA, shard) : List.of();
      for (int i = 0; i < sources.size(); i++) {
        int at = SourceBlock.MATRIX * i;
        gain.add(sources.get(i), alone[at + (Astrometry.PARAMETERS + 1) * Astrometry.PARALLAX]);
        if (withPriors && sources.get(i).primary()) {
          priors.get(i).ifPresent(prior -> add(Sum.HELD_BY_PRIORS, prior.held(alone, at)));
        }
      }
    }
  }

  private void addFit(SolvedSource source, Quality quality) {
    int bad = quality.badAlongScan() + quality.badAcrossScan();
    if (source.primary()) {
      add(Sum.GOOD_MEASUREMENTS, quality.alongScan() + quality.acrossScan() - bad);
      add(Sum.CHI2, quality.chi2AlongScan() + quality.chi2AcrossScan());
    }
    add(Sum.WITH_PRIOR, Double.isNaN(quality.priorChi2()) ? 0 : 1);
    add(Sum.CONFLICTS, quality.priorChi2() > SourcePrior.CONFLICT ? 1 : 0);
    if (source.source().disturbed()) {
      add(Sum.BINARIES, 1);
      add(Sum.BINARIES_FOUND, source.significance() > SIGNIFICANT ? 1 : 0);
    } else {
      add(Sum.INJECTED, quality.injected());
      add(Sum.FOUND, quality.found());
      add(Sum.FLAGGED, bad);
    }
  }

  private void addAstrometry(SolvedSource source, boolean hasTruth, boolean singlesOut) {
    double[] error = source.error();
    Difference difference = Differences.of(source, error);
    Vec3 r = difference.triad().r();
    double[] axes = {r.x(), r.y(), r.z()};
    Arrays.setAll(directions, n -> directions[n] + axes[n / 3] * axes[n % 3]);
    add(Sum.SOLVED, 1);
    if (error != null) {
      errors.add(j -> error[j]);
      normalised.add(j -> error[j] / source.formalError(j));
      add(Sum.WITH_ERRORS, 1);
      add(Sum.PARALLAX_ERRORS, error[Astrometry.PARALLAX]);
      analysis.add(difference);
    } else if (!hasTruth) {
      analysis.addErrors(difference);
      Optional.ofNullable(singlesOut ? Differences.forFrame(source, false) : null)
          .ifPresent(analysis::addToFrame);
    }
    Source.SingleFit single = source.source().singleFit();
    if (single != null) {
      double[] distance = single.astrometry().correctionTo(source.astrometry());
      movedFromFits.add(j -> distance[j]);
    }
    if (source.source().inherited()) {
      moved.add(j -> source.correction()[j]);
    }
    if (!source.source().disturbed()) {
      formalErrors.add(source::formalError);
      accuracy.add(difference);
    }
  }

  private void add(Sum which, double amount) {
    sums.merge(which, amount, Double::sum);
  }
}
