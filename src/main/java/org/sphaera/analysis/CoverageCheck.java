package org.sphaera.analysis;

import static org.sphaera.store.run.Generations.NONE;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Healpix;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Utc;
import org.sphaera.astrometry.Vec3;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.mission.KnotGrid;
import org.sphaera.run.StoredRun;

/** Says which regions of the sky and which times lack the stars that tie a solution together. */
public final class CoverageCheck implements Serializable {
  private static final long serialVersionUID = 1;

  /** 48 regions of 860 square degrees. */
  private static final int LEVEL = 1;

  /** A region with less than this share of the mean number of primaries is thin. */
  private static final double THIN = 0.1;

  /** Fewer idle knots than this share are not worth a word. */
  private static final double NOTABLE = 0.005;

  private static final int NAMED = 3;

  private final long[] stars = new long[Healpix.cells(LEVEL)];
  private boolean severe;

  public void add(SolvedSource source) {
    Astrometry position = source.source().reference();
    stars[Healpix.cell(LEVEL, position.ra(), position.dec())] += source.primary() ? 1 : 0;
  }

  void addAll(CoverageCheck part) {
    Arrays.setAll(stars, cell -> stars[cell] + part.stars[cell]);
  }

  /** Whether the last findings are more than a few gaps in time. */
  public boolean severe() {
    return severe;
  }

  public List<String> findings(StoredRun run) {
    List<String> findings = new ArrayList<>();
    double mean = Arrays.stream(stars).average().orElse(0);
    List<Integer> thin =
        IntStream.range(0, stars.length)
            .filter(cell -> mean >= 1 / THIN && stars[cell] < THIN * mean)
            .boxed()
            .sorted(Comparator.comparingLong(cell -> stars[cell]))
            .toList();
    // Where the archive's attitude holds the solution together, the sample may lie anywhere.
    if (run.problem().priors().holdAttitude()) {
      return findings;
    }
    severe = !thin.isEmpty();
    if (severe) {
      findings.add(
          String.format(
              Locale.ROOT,
              "%.0f%% of the sky has under a tenth of the mean density of primary stars, such as the regions of 860 square degrees around (ra, dec) = %s. The attitude is weak while both fields look there, which the errors allow for.",
              100.0 * thin.size() / stars.length,
              thin.stream()
                  .limit(NAMED)
                  .map(CoverageCheck::centre)
                  .collect(Collectors.joining(", "))));
    }
    if (run.generations().normals() != NONE) {
      addIdleTimes(run, findings);
    }
    return findings;
  }

  private static void addIdleTimes(StoredRun run, List<String> findings) {
    Chunks chunks = run.problem().chunks();
    KnotGrid grid = run.problem().knots();
    BitSet idle = run.activeKnots();
    idle.flip(0, chunks.knots());
    double share = (double) idle.cardinality() / chunks.knots();
    if (share > NOTABLE) {
      int[] runs = KnotSet.of(idle).runs();
      findings.add(
          String.format(
              Locale.ROOT,
              "No primary star was observed during %.1f%% of the mission, in %,d stretches; the longest last %s.",
              100 * share,
              runs.length / 2,
              IntStream.range(0, runs.length / 2)
                  .boxed()
                  .sorted(Comparator.comparingInt(i -> -runs[2 * i + 1]))
                  .limit(NAMED)
                  .map(
                      i ->
                          String.format(
                              Locale.ROOT,
                              "%.1f days from %s",
                              (runs[2 * i + 1] + KnotGrid.ORDER - 1)
                                  * (double) grid.spacing()
                                  / Tcb.DAY,
                              Utc.format(grid.peak(runs[2 * i] - 2)).substring(0, 10)))
                  .collect(Collectors.joining(", "))));
    }
  }

  /** The mean of a grid of points over the cell. */
  private static String centre(int cell) {
    Vec3 sum = Vec3.ZERO;
    for (int ra = 1; ra < 360; ra += 2) {
      for (int dec = -89; dec < 90; dec += 2) {
        if (Healpix.cell(LEVEL, ra, dec) == cell) {
          sum =
              sum.plus(
                  new Astrometry(ra, dec, 0, 0, 0, 0)
                      .triad()
                      .r()
                      .times(StrictMath.cos(dec * Units.DEG)));
        }
      }
    }
    Astrometry centre = Astrometry.at(sum, 0, Vec3.ZERO, 0);
    return String.format(Locale.ROOT, "(%.0f, %+.0f)", centre.ra(), centre.dec());
  }
}
