package org.sphaera.kernel.operator;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.pass.AttitudeNormalSums;
import org.sphaera.kernel.pass.InstrumentNormals;
import org.sphaera.kernel.pass.InstrumentSums;
import org.sphaera.kernel.pass.ShardSums;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.numeric.Columns;

/**
 * A cheap pass across a change of the weights. With h0 the residuals at the base point, W0 the
 * weights there, and h the {@link PredictedResiduals},
 *
 * <pre>  s = inverse(N_s) S'(W h - W0 h0)      r = r0 + [A C]'(W (h - S s) - W0 h0)</pre>
 *
 * <p>Only the change goes through the {@link LinearModel}, so that model's error shrinks with it.
 * The sources' blocks and the attitude's band are summed anew.
 */
public final class PredictedPass {
  /** Under the new weights. */
  public final SourceFactors factors;

  /** Each source's s. */
  public final double[] response;

  /** Each measurement's h - S s. */
  public final float[] residualUas;

  private final Problem problem;
  private final Shard shard;
  private final PredictedResiduals residuals;
  private final ShardWeights weights;
  private final LinearRows rows;
  private final LinearSums sums;
  private final double[] band;
  private final PassSums passSums = new PassSums();
  private double[] weight = new double[0];
  private double[] oldWeight = weight;
  private double[] oldResidual = weight;
  private double[] change = weight;

  public PredictedPass(
      Problem problem, Shard shard, PredictedResiduals residuals, ShardWeights weights) {
    this.problem = problem;
    this.shard = shard;
    this.residuals = residuals;
    this.weights = weights;
    int knots = shard.knots().capacity();
    factors = SourceFactors.empty(shard.size());
    response = new double[PARAMETERS * shard.size()];
    residualUas = new float[weights.weight().length];
    rows = new LinearRows(residuals.loops);
    sums = new LinearSums(residuals.loops, InstrumentSums.zero(problem, shard));
    band = new double[AttitudeBlock.PER_KNOT * knots];
  }

  /** Returns the shard's part of r - r0, given the weights and the factors of the base point. */
  public ShardSums run(ShardWeights oldWeights, SourceFactors oldFactors) {
    for (int source = 0; source < shard.size(); source++) {
      double[] h = residuals.predict(source);
      if (oldFactors.solved().get(source)) {
        load(oldWeights);
        refit(source, h);
        addChange(source, h, oldFactors.primary().get(source));
      }
      keep(h);
    }
    return new ShardSums(
        sums.finish(), InstrumentSums.NONE, InstrumentNormals.ofBand(band), passSums);
  }

  private void load(ShardWeights oldWeights) {
    CcdLoops loops = residuals.loops;
    weight = loops.room(weight);
    oldWeight = loops.room(oldWeight);
    oldResidual = loops.room(oldResidual);
    change = loops.room(change);
    for (int i = 0; i < loops.count; i++) {
      weight[i] = weights.weight()[loops.first + i];
      oldWeight[i] = oldWeights.weight()[loops.first + i];
      oldResidual[i] = residuals.atBasePoint[loops.first + i];
    }
  }

  /** Finds a source's s and takes it from h. A primary adds to Q and to the band. */
  private void refit(int source, double[] h) {
    SourceBlock block = rows.of(source);
    SourcePrior prior = shard.prior(source);
    boolean held = problem.priors().holdsParallax(shard.sources().get(source));
    if (!factors.invert(source, block, weight, prior, held, weights.primary().get(source))) {
      return;
    }
    double[] now = new double[PARAMETERS];
    double[] before = new double[PARAMETERS];
    double[] s = new double[PARAMETERS];
    block.rightHandSide(weight, h, now);
    block.rightHandSide(oldWeight, oldResidual, before);
    factors.solve(source, Sums.subtract(now, before), s);
    block.subtract(h, s, h);
    System.arraycopy(s, 0, response, PARAMETERS * source, PARAMETERS);
    if (factors.primary().get(source)) {
      double[] x = Sums.of(residuals.correction(source), s);
      double ofPrior = prior == null ? 0 : prior.addResidual(x, 0, now);
      passSums.add(PassSums.Sum.Q, Columns.weightedDot(weight, h, h, block.count()) + ofPrior);
      passSums.add(PassSums.Sum.OBSERVATIONS, block.count());
      AttitudeNormalSums.add(
          new AttitudeNormalSums.Rows(block, weight, rows.fraction),
          rows.intervals,
          shard.triads()[source],
          band);
    }
  }

  /** A source that has gained or lost its place as a primary has only one of the two terms. */
  private void addChange(int source, double[] h, boolean wasPrimary) {
    double now = factors.primary().get(source) ? 1 : 0;
    double before = wasPrimary ? 1 : 0;
    if (now + before > 0) {
      for (int i = 0; i < residuals.loops.count; i++) {
        change[i] = now * weight[i] * h[i] - before * oldWeight[i] * oldResidual[i];
      }
      sums.add(source, shard.triads()[source], change);
    }
  }

  private void keep(double[] h) {
    for (int i = 0; i < residuals.loops.count; i++) {
      residualUas[residuals.loops.first + i] = (float) h[i];
    }
  }
}
