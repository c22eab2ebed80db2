package org.sphaera.driver.session;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Difference;
import org.sphaera.comparison.FrameFit;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.prior.Priors;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.scenario.Keys;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The frame of a finished solution, and the errors that its sources share.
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
  private final int normals;
  private final boolean simulated;
  private long sources;
  private long members;
  private double parallaxWeight;

  /** Of the state and the normals of some generations. */
  public SolutionFrame(Workspace workspace, Generations solution, boolean simulated) {
    this.workspace = workspace;
    this.simulated = simulated;
    normals = solution.normals();
    for (int index = 0; index < workspace.job().shards(); index++) {
      Shard shard = workspace.shard(index);
      SourceFactors factors = workspace.get(Kind.SOURCE_FACTORS, normals, index);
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

  /**
   * The covariance of the {@link CommonModes}, without any pass. Where the preconditioner has them
   * as columns, the inverse of its coarse matrix is that covariance, or a little less.
   */
  public double[] covariance() {
    int size = CommonModes.SIZE;
    double[] modes = new double[size * size];
    CoarseSpace space = workspace.problem().coarseSpace();
    int columns = space.columns();
    for (int i = space.frame() ? 0 : CommonModes.OFFSET; i < size && columns > 0; i++) {
      double[] unit = new double[columns];
      unit[columns - size + i] = 1;
      double[] column =
          CoarseSpace.solve(workspace.get(Kind.COARSE_MATRIX, normals, 0), columns, columns, unit);
      for (int j = space.frame() ? 0 : CommonModes.OFFSET; j < size; j++) {
        modes[size * i + j] = column[columns - size + j];
      }
    }
    if (columns == 0) {
      // The attitude takes up what the two fields see alike,
      // and leaves sin^2(basic angle / 2) of the weight.
      double left =
          StrictMath.sin(workspace.job().settings().get(Keys.BASIC_ANGLE_DEG) * Units.DEG / 2);
      modes[modes.length - 1] = 1 / (left * left * parallaxWeight);
    }
    for (int i = 0; i < modes.length - 1 && turns(); i++) {
      modes[i] =
          Math.max(i / size, i % size) < FrameRotator.SIZE ? fit.covariance(i / size, i % size) : 0;
    }
    return modes;
  }

  /**
   * The part of {@link #covariance} that independent errors, with each shard's covariances, do not
   * explain.
   */
  public double[] beyond(IntFunction<double[]> covariances) {
    double[] modes = covariance();
    if (turns()) {
      modes[modes.length - 1] = Math.max(0, modes[modes.length - 1] - 1 / parallaxWeight);
      return modes;
    }
    DMatrixRMaj independent = new DMatrixRMaj(CommonModes.SIZE, CommonModes.SIZE);
    for (int index = 0; index < workspace.job().shards(); index++) {
      double[] all = covariances.apply(index);
      Triad[] triads = workspace.shard(index).triads();
      for (int source :
          workspace.get(Kind.SOURCE_FACTORS, normals, index).primary().stream().toArray()) {
        DMatrixRMaj weight =
            DMatrixRMaj.wrap(
                Astrometry.PARAMETERS,
                Astrometry.PARAMETERS,
                Arrays.copyOfRange(
                    all, SourceBlock.MATRIX * source, SourceBlock.MATRIX * (source + 1)));
        if (CommonOps_DDRM.invertSPD(weight.copy(), weight)) {
          DMatrixRMaj g = CommonModes.pattern(triads[source]);
          CommonOps_DDRM.multAddTransA(g, CommonOps_DDRM.mult(weight, g, null), independent);
        }
      }
    }
    return CommonModes.beyond(modes, independent);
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
}
