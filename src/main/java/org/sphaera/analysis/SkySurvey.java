package org.sphaera.analysis;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Source;
import org.sphaera.comparison.AccuracyBins;
import org.sphaera.comparison.Difference;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.run.StoredRun;
import org.sphaera.statistics.CellMedians;
import org.sphaera.statistics.Histogram;

/** The part of a {@link Survey} that the report draws. */
public final class SkySurvey implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MISFITS = 10;

  /** Every source counts here. */
  public final CellMedians density;

  public final CellMedians observations;
  public final CellMedians parallaxErrors;

  /** The parallax minus that of the fit on the archive's attitude. */
  public final CellMedians parallaxMoves;

  /** The parallax after a pass minus the final one, by pass. */
  public final TreeMap<Integer, CellMedians> truncation = new TreeMap<>();

  /** Error over formal error, for each parameter. */
  public final Histogram[] normalisedErrors =
      Stream.generate(() -> new Histogram(-6.25, 6.25, 25))
          .limit(PARAMETERS)
          .toArray(Histogram[]::new);

  /** Of the decimal logarithm of the excess noise in uas, where there is any. */
  public final Histogram excessNoise = new Histogram(-1, 7, 40);

  /** Of the percentage of a source's measurements that are flagged. */
  public final Histogram outlierShares = new Histogram(-0.125, 100.125, 401);

  /**
   * The archive's parallaxes minus the solution's: of the stars, and of the quasars that were held
   * at zero.
   */
  public final AccuracyBins starBias = new AccuracyBins();

  public final AccuracyBins quasarBias = new AccuracyBins();

  public long outliers;

  /** Worst first. */
  public final ArrayList<Misfit> misfits = new ArrayList<>();

  final Maps maps;

  /** The level of the maps' cells, and the passes after which the truncation errors are mapped. */
  public record Maps(int level, List<Integer> passes) implements Serializable {
    /** For each of some runs that are set side by side. */
    public static List<Maps> of(List<StoredRun> runs) {
      int level =
          CellMedians.levelFor(
              runs.stream()
                  .mapToLong(run -> run.commit.getOrigin().getSources())
                  .min()
                  .orElseThrow());
      List<Integer> chosen = Snapshots.choose(runs);
      return runs.stream()
          .map(
              run ->
                  new Maps(
                      level,
                      chosen.stream().flatMap(pass -> Snapshots.near(run, pass).stream()).toList()))
          .toList();
    }
  }

  /** A source among those that fit worst. */
  public record Misfit(String id, Quality quality, double excessNoiseUas) implements Serializable {}

  SkySurvey(Maps maps) {
    this.maps = maps;
    density = new CellMedians(maps.level);
    observations = new CellMedians(maps.level);
    parallaxErrors = new CellMedians(maps.level);
    parallaxMoves = new CellMedians(maps.level);
    maps.passes.forEach(pass -> truncation.put(pass, new CellMedians(maps.level)));
  }

  /** Takes a shard, whose sources have their parallaxes after the {@code snapshots}. */
  void add(List<SolvedSource> sources, List<Integer> snapshots) {
    sources.stream()
        .collect(
            Collectors.groupingBy(
                s ->
                    Healpix.cell(
                        maps.level, s.source().reference().ra(), s.source().reference().dec()),
                TreeMap::new,
                Collectors.toList()))
        .forEach((cell, all) -> addCell(cell, all, snapshots));
    for (SolvedSource source : sources) {
      Quality quality = source.quality();
      if (quality != null && source.solved()) {
        addFit(source, quality);
      }
    }
    keepWorst();
  }

  void addAll(SkySurvey part) {
    density.addAll(part.density);
    observations.addAll(part.observations);
    parallaxErrors.addAll(part.parallaxErrors);
    parallaxMoves.addAll(part.parallaxMoves);
    part.truncation.forEach(
        (pass, map) -> Objects.requireNonNull(truncation.get(pass)).addAll(map));
    IntStream.range(0, PARAMETERS)
        .forEach(j -> normalisedErrors[j].addAll(part.normalisedErrors[j]));
    excessNoise.addAll(part.excessNoise);
    outlierShares.addAll(part.outlierShares);
    starBias.addAll(part.starBias);
    quasarBias.addAll(part.quasarBias);
    outliers += part.outliers;
    misfits.addAll(part.misfits);
    keepWorst();
  }

  private void keepWorst() {
    misfits.sort(Comparator.comparingDouble(misfit -> -misfit.quality().goodnessOfFit()));
    misfits.subList(Math.min(MISFITS, misfits.size()), misfits.size()).clear();
  }

  private void addCell(int cell, List<SolvedSource> all, List<Integer> snapshots) {
    density.add(cell, all.stream().mapToDouble(source -> 0));
    parallaxErrors.add(
        cell,
        all.stream()
            .flatMap(source -> Stream.ofNullable(source.error()))
            .mapToDouble(error -> error[PARALLAX]));
    observations.add(
        cell,
        all.stream()
            .flatMap(source -> Stream.ofNullable(source.quality()))
            .mapToDouble(Quality::alongScan));
    List<SolvedSource> solved =
        all.stream().filter(source -> source.solved() && source.quality() != null).toList();
    parallaxMoves.add(cell, solved.stream().mapToDouble(SkySurvey::moveUas));
    truncation.forEach(
        (pass, map) ->
            map.add(
                cell,
                solved.stream()
                    .mapToDouble(
                        source ->
                            source.parallaxHistory()[snapshots.indexOf(pass)]
                                - source.correction()[PARALLAX])));
  }

  /** From the single fit to the solution; NaN without one. */
  static double moveUas(SolvedSource source) {
    Source.SingleFit single = source.source().singleFit();
    return single == null
        ? Double.NaN
        : (source.astrometry().parallax() - single.astrometry().parallax()) * UAS_PER_MAS;
  }

  private void addFit(SolvedSource source, Quality quality) {
    int bad = quality.badAlongScan() + quality.badAcrossScan();
    outliers += bad;
    outlierShares.add(100.0 * bad / (quality.alongScan() + quality.acrossScan()), 1);
    if (source.excessNoiseUas() > 0) {
      excessNoise.add(StrictMath.log10(source.excessNoiseUas()), 1);
    }
    if (Double.isFinite(quality.goodnessOfFit())) {
      misfits.add(new Misfit(source.source().id(), quality, source.excessNoiseUas()));
    }
    double[] error = source.error();
    for (int j = 0; error != null && j < PARAMETERS; j++) {
      normalisedErrors[j].add(error[j] / source.formalError(j), 1);
    }
    if (source.source().singleFit() != null) {
      (source.parallaxHeld() ? quasarBias : starBias)
          .add(
              new Difference(
                  source.source().reference().triad(),
                  source.source().magnitude(),
                  source.source().nuEff(),
                  new double[] {Double.NaN, Double.NaN, -moveUas(source), Double.NaN, Double.NaN},
                  new double[SourceBlock.MATRIX]));
    }
  }
}
