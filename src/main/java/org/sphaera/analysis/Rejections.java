package org.sphaera.analysis;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sphaera.driver.SolvedSource;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.prior.SourcePrior;

/** Counts what robust weights have thrown out, against what the noise explains. */
public final class Rejections implements Serializable {
  private static final long serialVersionUID = 1;

  /** Real data have a per cent of outliers or so, and in up to a third of the stars a companion. */
  private static final double REAL_OUTLIERS = 0.05;

  private static final double REAL_BINARIES = 1.0 / 3;

  /**
   * A simulation's faults are known. Clanks, hits and the tails of the noise cost this much more.
   */
  private static final double FALSE_OUTLIERS = 0.002;

  private static final double FALSE_BINARIES = 0.05;

  private long measurements;
  private long outliers;
  private double outliersExplained;
  private long sources;
  private long demoted;
  private double demotedExplained;

  /** Adds a solved source. One that took no part in the iteration has lost no place there. */
  public void add(SolvedSource source, Quality quality, boolean iterated) {
    boolean known = source.source().truth() != null;
    if (quality.priorChi2() > SourcePrior.CONFLICT
        || quality.alongScan() == 0
        || (known && source.source().disturbed())) {
      return;
    }
    int count = quality.alongScan() + quality.acrossScan();
    measurements += count;
    outliers += quality.badAlongScan() + quality.badAcrossScan();
    outliersExplained +=
        known ? quality.injected() + FALSE_OUTLIERS * count : REAL_OUTLIERS * count;
    if (iterated) {
      sources++;
      demoted += source.primary() ? 0 : 1;
      demotedExplained += known ? FALSE_BINARIES : REAL_BINARIES;
    }
  }

  void addAll(Rejections part) {
    measurements += part.measurements;
    outliers += part.outliers;
    outliersExplained += part.outliersExplained;
    sources += part.sources;
    demoted += part.demoted;
    demotedExplained += part.demotedExplained;
  }

  public Optional<String> warning() {
    List<String> found = new ArrayList<>();
    if (exceeds(outliers, outliersExplained)) {
      found.add("%,d of %,d measurements as outliers".formatted(outliers, measurements));
    }
    if (exceeds(demoted, demotedExplained)) {
      found.add("%,d of %,d sources as unfit to be primary".formatted(demoted, sources));
    }
    return found.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The robust weights threw out %s, which is many more than the noise explains. The solution may have stopped far off, the stated errors may be too small, or the model may lack an effect."
                .formatted(String.join(", and ", found)));
  }

  private static boolean exceeds(long count, double expected) {
    return (double) count > expected + 3 * Math.sqrt(expected) + 1;
  }
}
