package org.sphaera.pipeline.errors;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.EvenSample;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Units;
import org.sphaera.comparison.Difference;
import org.sphaera.comparison.FrameFit;
import org.sphaera.kernel.frame.Frame;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.pipeline.task.Tally;
import org.sphaera.pipeline.task.Workspace;
import org.sphaera.statistics.CommonModes;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Generations;

/**
 * The frame of a finished solution.
 *
 * <p>The iteration keeps the solution near its frame by a plain fit, which a pass can sum. The
 * catalogue is then turned by this weighted one, which leaves out outliers.
 */
public final class SolutionFrame implements Serializable {
  private static final long serialVersionUID = 1;

  /** The solar system's acceleration, which must not pass for a spin, is about this, uas/yr. */
  private static final double GLIDE_UAS = 5;

  /**
   * A sample comes from at least so many patches of the sky, and from ten times as many if its
   * sources are rare.
   */
  private static final int PATCHES = 24;

  /** The frame's sources against their targets. */
  public final FrameFit fit;

  /** The same sources against no parallax and no motion. */
  public final FrameFit atRest;

  private boolean turns;
  private long sources;
  private long members;
  private double parallaxWeight;
  private double plainZeroPoint;
  private boolean simulated;

  private record Member(Difference fromTarget, Difference fromRest) {}

  /** The sums under the rules of two fits. */
  private record Summing(Generations solution, FrameFit fit, FrameFit atRest)
      implements Tally<SolutionFrame> {
    @Override
    public SolutionFrame of(Workspace workspace, int shard) {
      SolutionFrame part = new SolutionFrame(fit, atRest);
      for (Member member : part.read(workspace, solution, shard)) {
        part.fit.add(member.fromTarget);
        part.atRest.add(member.fromRest);
      }
      return part;
    }

    @Override
    public SolutionFrame addUp(List<SolutionFrame> parts) {
      SolutionFrame sum = new SolutionFrame(fit, atRest);
      for (SolutionFrame part : parts) {
        sum.fit.addAll(part.fit);
        sum.atRest.addAll(part.atRest);
        sum.sources += part.sources;
        sum.members += part.members;
        sum.parallaxWeight += part.parallaxWeight;
      }
      return sum;
    }
  }

  private SolutionFrame(FrameFit fit, FrameFit atRest) {
    this.fit = fit.copy();
    this.atRest = atRest.copy();
  }

  /** Of the state and the normals of some generations. */
  public static SolutionFrame of(Tally.Place place, Generations solution, boolean simulated) {
    Workspace workspace = place.workspace();
    int shards = workspace.job().shards();
    FrameFit none = new FrameFit(GLIDE_UAS, List.of());
    SolutionFrame seen = new SolutionFrame(none, none);
    List<Member> sample = sample(shards, shard -> seen.read(workspace, solution, shard));
    SolutionFrame frame =
        place.sum(
            "Fitting the frame",
            shards,
            new Summing(
                solution,
                new FrameFit(GLIDE_UAS, sample.stream().map(Member::fromTarget).toList()),
                seen.singlesOut()
                    ? new FrameFit(GLIDE_UAS, sample.stream().map(Member::fromRest).toList())
                    : none));
    frame.fit.solve();
    frame.atRest.solve();
    frame.simulated = simulated;
    Problem problem = workspace.problem();
    // A prior catalogue's rotation is as free as the solution's, so in a simulation the quasars
    // overrule it.
    frame.turns =
        problem.frame() == Frame.FREE
            || (simulated
                && problem.priors().onSources()
                && frame.singlesOut()
                && frame.fit.determined(FrameFit.SPIN));
    frame.plainZeroPoint =
        problem.fewestCells() == 0 ? plainZeroPoint(problem, frame.parallaxWeight) : Double.NaN;
    return frame;
  }

  /**
   * What some shards have, spread over the sky: enough to settle the rule of a {@link FrameFit}.
   */
  public static <T> List<T> sample(int shards, IntFunction<List<T>> ofShard) {
    List<Integer> order =
        IntStream.range(0, shards)
            .boxed()
            .sorted(Comparator.comparing(Integer::reverse, Integer::compareUnsigned))
            .limit(10 * PATCHES)
            .toList();
    EvenSample<T> sample = new EvenSample<>(FrameFit.SAMPLE);
    for (int n = 0;
        n < order.size() && (n < PATCHES || sample.values().size() < FrameFit.SAMPLE / 10);
        n++) {
      ofShard.apply(order.get(n)).forEach(sample::add);
    }
    return sample.values();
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

  /** The rotation into the frame; empty unless it {@link #turns}. */
  public double[] rotation() {
    return IntStream.range(0, turns() ? FrameRotator.SIZE : 0)
        .mapToDouble(i -> -fit.value(i))
        .toArray();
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

  /** Whether the frame's sources fix the frame. */
  public boolean turns() {
    return turns;
  }

  /** The variance of the mean parallax, if nothing but the attitude is fitted with it; else NaN. */
  public double plainZeroPoint() {
    return plainZeroPoint;
  }

  /**
   * The attitude takes up what the two fields see alike, and leaves sin^2(basic angle / 2) of the
   * parallaxes' weight.
   */
  static double plainZeroPoint(Problem problem, double weight) {
    double left = StrictMath.sin(problem.mission().focalPlane().basicAngle() / 2);
    return weight > 0 ? 1 / (left * left * weight) : 0;
  }

  /** Counts a shard's sources, and returns those that have a say in the frame. */
  private List<Member> read(Workspace workspace, Generations solution, int index) {
    Shard shard = workspace.readShard(index);
    SourceFactors factors = workspace.store().read(Kind.SOURCE_FACTORS, solution.normals(), index);
    double[] x = workspace.store().read(Kind.SOURCE_STATE, solution.state(), index).x();
    List<Member> found = new ArrayList<>();
    sources += shard.size();
    for (int source = 0; source < shard.size(); source++) {
      Astrometry target = shard.sources().get(source).frameTarget();
      members += target == null ? 0 : 1;
      if (factors.primary().get(source) && !factors.holdsParallax(source)) {
        parallaxWeight +=
            1
                / factors
                    .covariance()[
                    SourceBlock.MATRIX * source
                        + (Astrometry.PARAMETERS + 1) * Astrometry.PARALLAX];
      }
      Difference d = difference(shard, factors, x, source);
      if (d != null && target != null) {
        double[] whole = {Double.NaN, Double.NaN, target.parallax(), target.pmra(), target.pmdec()};
        Arrays.setAll(whole, j -> d.uas()[j] + Units.UAS_PER_MAS * whole[j]);
        found.add(
            new Member(
                d, new Difference(d.triad(), Double.NaN, Double.NaN, whole, d.covariance())));
      }
    }
    return found;
  }
}
