package org.sphaera.kernel.problem;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Triad;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.mission.Observations;

/**
 * What a sweep needs to know of the sources in one patch of sky.
 *
 * @param truth the correction that would make each undisturbed source true, or NaN
 * @param frameTarget the correction that would put each source on its frame target, or NaN
 * @param priors of each source; empty in a run without a prior catalogue
 */
public record Shard(
    List<Source> sources,
    Triad[] triads,
    double[] truth,
    double[] frameTarget,
    KnotSet knots,
    List<Optional<SourcePrior>> priors) {

  /** The measurements of a shard's sources. */
  @FunctionalInterface
  public interface Measurements {
    /** Visits every source in order; the observations are valid during the call only. */
    void forEach(Visitor visitor);
  }

  /** Receives the measurements of the source with an index. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int source, Observations observations);
  }

  public static Shard of(List<Source> sources, KnotSet knots, List<Optional<SourcePrior>> priors) {
    int count = sources.size();
    Shard shard =
        new Shard(
            sources,
            new Triad[count],
            new double[PARAMETERS * count],
            new double[PARAMETERS * count],
            knots,
            priors);
    for (int i = 0; i < count; i++) {
      Source source = sources.get(i);
      shard.triads[i] = source.reference().triad();
      put(source, source.disturbed() ? null : source.truth(), shard.truth, i);
      put(source, source.frameTarget(), shard.frameTarget, i);
    }
    return shard;
  }

  public int size() {
    return triads.length;
  }

  /** A source at its corrections in {@code x}. */
  public MovingSource moving(int index, double[] x) {
    Source source = sources.get(index);
    return new MovingSource(
        source.reference(), triads[index], source.radialRate(), x, PARAMETERS * index);
  }

  /** What an earlier catalogue says of a source, if anything. */
  public @Nullable SourcePrior prior(int index) {
    return priors.isEmpty() ? null : priors.get(index).orElse(null);
  }

  /** What a source's formal weights add to each measurement's variance, uas^2. */
  public double archiveVariance(int index) {
    Source.SingleFit fit = sources.get(index).singleFit();
    return fit == null ? 0 : fit.excessNoiseUas() * fit.excessNoiseUas();
  }

  private static void put(Source source, @Nullable Astrometry target, double[] out, int index) {
    int at = PARAMETERS * index;
    if (target == null) {
      Arrays.fill(out, at, at + PARAMETERS, Double.NaN);
    } else {
      System.arraycopy(source.reference().correctionTo(target), 0, out, at, PARAMETERS);
    }
  }
}
