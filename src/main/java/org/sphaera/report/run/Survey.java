package org.sphaera.report.run;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Source;
import org.sphaera.driver.Run;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.Quality;
import org.sphaera.report.draw.CellMedians;
import org.sphaera.report.draw.Histogram;
import org.sphaera.store.DamagedFileException;

/** What one reading of a run's sources shows, in memory that does not grow with their number. */
final class Survey {
  private static final int MISFITS = 10;

  final double[] sourceCounts;
  final CellMedians observations;
  final CellMedians parallaxErrors;

  /** The parallax minus that of the fit on the archive's attitude. */
  final CellMedians parallaxMoves;

  /** The parallax after a pass minus the final one, by pass. */
  final Map<Integer, CellMedians> truncation = new TreeMap<>();

  /** Error over formal error, for each parameter. */
  final List<Histogram> normalisedErrors =
      Stream.generate(() -> new Histogram(-6.25, 6.25, 25)).limit(PARAMETERS).toList();

  /** Of the decimal logarithm of the excess noise in uas, where there is any. */
  final Histogram excessNoise = new Histogram(-1, 7, 40);

  /** Of the percentage of a source's measurements that are flagged. */
  final Histogram outlierShares = new Histogram(-0.125, 100.125, 401);

  long outliers;

  private final int level;
  private final List<Integer> snapshots;
  private final Queue<Misfit> misfits = new PriorityQueue<>(Misfit.BEST_FIRST);

  /** A source among those that fit worst. */
  record Misfit(String id, Quality quality, double excessNoiseUas) {
    static final Comparator<Misfit> BEST_FIRST =
        Comparator.comparingDouble(misfit -> misfit.quality().goodnessOfFit());
  }

  private Survey(int level, List<Integer> snapshots) {
    parallaxMoves = new CellMedians(level);

    this.level = level;
    this.snapshots = snapshots;
    sourceCounts = new double[Healpix.cells(level)];
    observations = new CellMedians(level);
    parallaxErrors = new CellMedians(level);
  }

  /** Reads the sources, with truncation errors at some of {@link Run#snapshotPasses}. */
  static Survey of(Run run, int level, List<Integer> passes) {
    Survey survey = new Survey(level, run.snapshotPasses());
    passes.forEach(pass -> survey.truncation.put(pass, new CellMedians(level)));
    try {
      if (passes.isEmpty()) {
        run.forEachSource(survey::add);
      } else {
        run.forEachSourceWithHistory(survey::add);
      }
      return survey;
    } catch (DamagedFileException e) {
      if (run.hasCatalogue()) {
        throw e;
      }
      // A driver that is still solving prunes its files; the passes are worth showing even so.
      return new Survey(level, List.of());
    }
  }

  /** Worst first. */
  List<Misfit> misfits() {
    return misfits.stream().sorted(Misfit.BEST_FIRST.reversed()).toList();
  }

  private void add(SolvedSource source) {
    Astrometry position = source.source().reference();
    int cell = Healpix.cell(level, position.ra(), position.dec());
    sourceCounts[cell]++;
    double[] error = source.error();
    if (error != null) {
      parallaxErrors.add(cell, error[PARALLAX]);
    }
    Quality quality = source.quality();
    if (quality == null) {
      return;
    }
    observations.add(cell, quality.alongScan());
    if (!source.solved()) {
      return;
    }
    double last = source.correction()[PARALLAX];
    truncation.forEach(
        (pass, map) -> map.add(cell, source.parallaxHistory()[snapshots.indexOf(pass)] - last));
    addFit(source, quality);
    Source.SingleFit single = source.source().singleFit();
    if (single != null) {
      parallaxMoves.add(
          cell, (source.astrometry().parallax() - single.astrometry().parallax()) * UAS_PER_MAS);
    }
    if (error != null) {
      for (int j = 0; j < PARAMETERS; j++) {
        normalisedErrors.get(j).add(error[j] / source.formalError(j), 1);
      }
    }
  }

  private void addFit(SolvedSource source, Quality quality) {
    int bad = quality.badAlongScan() + quality.badAcrossScan();
    outliers += bad;
    outlierShares.add(100.0 * bad / (quality.alongScan() + quality.acrossScan()), 1);
    if (source.excessNoiseUas() > 0) {
      excessNoise.add(Math.log10(source.excessNoiseUas()), 1);
    }
    if (Double.isFinite(quality.goodnessOfFit())) {
      misfits.add(new Misfit(source.source().id(), quality, source.excessNoiseUas()));
      if (misfits.size() > MISFITS) {
        misfits.remove();
      }
    }
  }
}
