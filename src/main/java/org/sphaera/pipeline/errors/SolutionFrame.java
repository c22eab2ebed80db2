package org.sphaera.pipeline.errors;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Difference;
import org.sphaera.comparison.FrameFit;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.prior.Priors;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The frame of a finished solution.
 *
 * <p>The iteration keeps the solution near its frame by a plain fit, which a pass can sum. The
 * catalogue is then turned by this weighted one, which leaves out outliers and so needs all of the
 * frame's sources at once.
 */
public final class SolutionFrame {
  /** The solar system's acceleration, which must not pass for a spin, is about this, uas/yr. */
  private static final double GLIDE_UAS = 5;

  /** The frame's sources against their targets. */
  public final FrameFit fit = new FrameFit(GLIDE_UAS);

  /** The same sources against no parallax and no motion. */
  public final FrameFit atRest = new FrameFit(GLIDE_UAS);

  private final Workspace workspace;

  private final boolean simulated;
  private long sources;
  private long members;
  private double parallaxWeight;

  /** Of the state and the normals of some generations. */
  public SolutionFrame(Workspace workspace, Generations solution, boolean simulated) {
    this.workspace = workspace;
    this.simulated = simulated;

    for (int index = 0; index < workspace.job().shards(); index++) {
      Shard shard = workspace.shard(index);
      SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, solution.normals(), index);
      double[] x = workspace.sources(solution.state(), index).x();
      sources += shard.size();
      for (int source = 0; source < shard.size(); source++) {
        add(shard, factors, x, source);
      }
    }
    fit.solve();
    if (singlesOut()) {
      atRest.solve();
    }
  }

  /** A source against its target; null unless it has a say in the frame. */
  public static @Nullable Difference difference(
      Shard shard, SourceFactors factors, double[] x, int source) {
    int at = Astrometry.PARAMETERS * source;
    if (Double.isNaN(shard.frameTarget()[at]) || !factors.solved().get(source)) {
      return null;
    }
    double[] uas = new double[Astrometry.PARAMETERS];
    Arrays.setAll(uas, j -> x[at + j] - shard.frameTarget()[at + j]);
    return new Difference(
        shard.triads()[source],
        Double.NaN,
        Double.NaN,
        uas,
        Arrays.copyOfRange(
            factors.covariance(), SourceBlock.MATRIX * source, SourceBlock.MATRIX * (source + 1)));
  }

  /** Whether only some of the sources have a say in the frame, as quasars have. */
  public boolean singlesOut() {
    return members > 0 && members < sources;
  }

  /**
   * Whether the frame's sources fix the frame. A prior catalogue's rotation is as free as the
   * solution's, so in a simulation the quasars overrule it.
   */
  public boolean turns() {
    Priors priors = workspace.problem().priors();
    return priors.frame() == Frame.FREE
        || (simulated && priors.onSources() && singlesOut() && fit.determined(FrameFit.SPIN));
  }

  /** The rotation into the frame; empty unless it {@link #turns}. */
  public double[] rotation() {
    return IntStream.range(0, turns() ? FrameRotator.SIZE : 0)
        .mapToDouble(i -> -fit.value(i))
        .toArray();
  }

  private void add(Shard shard, SourceFactors factors, double[] x, int source) {
    Astrometry target = shard.sources().get(source).frameTarget();
    members += target == null ? 0 : 1;
    if (factors.primary().get(source) && !factors.holdsParallax(source)) {
      parallaxWeight +=
          1
              / factors
                  .covariance()[
                  SourceBlock.MATRIX * source + (Astrometry.PARAMETERS + 1) * Astrometry.PARALLAX];
    }

    Difference d = difference(shard, factors, x, source);
    if (d != null && target != null) {
      fit.add(d);
      double[] whole = {Double.NaN, Double.NaN, target.parallax(), target.pmra(), target.pmdec()};
      Arrays.setAll(whole, j -> d.uas()[j] + Units.UAS_PER_MAS * whole[j]);
      atRest.add(new Difference(d.triad(), Double.NaN, Double.NaN, whole, d.covariance()));
    }
  }

  /**
   * What the errors of the frame's given positions and motions add to the {@link CommonModes}. They
   * show where the sources scatter about them by far more than their own errors. A simulation has
   * the true ones.
   */
  public double[] ofTargets() {
    return modes(i -> !simulated && fit.excessUas(i) > 0);
  }

  /**
   * The fit's covariance, with its sources taken as independent, for the rotations that are chosen.
   */
  public double[] modes(IntPredicate chosen) {
    double[] modes = new double[CommonModes.SIZE * CommonModes.SIZE];
    for (int i = 0; i < FrameRotator.SIZE && turns(); i++) {
      for (int j = 0; j < FrameRotator.SIZE && chosen.test(i); j++) {
        modes[CommonModes.SIZE * i + j] = fit.covariance(i, j);
      }
    }
    return modes;
  }

  /**
   * The variance of the mean parallax, if nothing but the attitude is fitted with it; else NaN. The
   * attitude takes up what the two fields see alike, and leaves sin^2(basic angle / 2) of the
   * weight.
   */
  public double plainZeroPoint() {
    Problem problem = workspace.problem();
    double left = StrictMath.sin(problem.mission().focalPlane().basicAngle() / 2);
    return problem.fewestCells() == 0 ? 1 / (left * left * parallaxWeight) : Double.NaN;
  }
}
