package org.sphaera.statistics;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;
import static org.sphaera.statistics.ResidualStatistics.BINS;
import static org.sphaera.statistics.ResidualStatistics.REACH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.kernel.Quality;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.pass.SourceLoop;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.problem.ShardWeights;
import org.sphaera.kernel.source.SourceFactors;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Interval;
import org.sphaera.mission.KnotGrid;
import org.sphaera.mission.Observations;
import org.sphaera.mission.TimeBins;
import org.sphaera.mission.numeric.Trigonometry;

/**
 * Judges the residuals of a shard's sources, each after its own update, in the last pass of a
 * solution.
 */
public final class ResidualSurvey implements SourceLoop.Visitor {
  private final Shard shard;
  private final @Nullable ShardWeights weights;
  private final AttitudeVariance attitudeVariance;
  private final TimeBins bins;
  private final List<Quality> quality = new ArrayList<>();
  private final double[] residualCounts = new double[BINS];
  private final ResidualPatterns patterns = new ResidualPatterns();
  private final ProfileSums profiles = new ProfileSums();
  private final double[] byCcd = new double[2 * ResidualPatterns.CCDS];
  private final Interval span;
  private final BinSums.Accumulator timeCells;

  /**
   * For each measurement, the weight that it has in the patterns: none if it is AC or an outlier.
   */
  private double[] weight = new double[0];

  /** {@code weights} is null for formal ones. */
  public ResidualSurvey(
      Shard shard,
      @Nullable ShardWeights weights,
      AttitudeVariance attitudeVariance,
      Problem problem) {
    span = problem.mission().span();
    this.shard = shard;
    this.weights = weights;
    this.attitudeVariance = attitudeVariance;
    bins = TimePattern.bins(problem);
    timeCells = new BinSums.Accumulator(bins, TimePattern.SUMS);
  }

  public ResidualStatistics statistics() {
    return new ResidualStatistics(quality, residualCounts, patterns, profiles);
  }

  /** The sums for a {@link TimePattern}. */
  public BinSums.Accumulator timeCells() {
    return timeCells;
  }

  @Override
  public void visit(int source, DesignEquations equations, double[] residual, boolean primary) {
    int count = equations.observations().count;
    weight = weight.length < count ? new double[2 * count] : weight;
    quality.add(judge(source, equations, residual, primary));
    if (primary) {
      addTransits(shard.sources().get(source), equations, residual);
      addCcds(shard.sources().get(source), equations.observations(), residual);
      addTimeCells(equations.observations(), residual);
    }
  }

  private Quality judge(int source, DesignEquations equations, double[] residual, boolean primary) {
    Observations observations = equations.observations();
    double archive = shard.archiveVariance(source);
    double own = weights == null ? archive : StrictMath.pow(weights.excessNoiseUas()[source], 2);
    int[] count = new int[2];
    int[] bad = new int[2];
    // As in the Gaia archive, these have the attitude's excess noise in them, and not the source's.
    double[] chi2 = new double[2];
    double[] formalChi2 = new double[2];
    double formalWeight = 0;
    double calmChi2 = 0;
    int calm = 0;
    int injected = 0;
    int found = 0;
    for (int i = 0; i < observations.count; i++) {
      int kind = Detector.acrossScan(observations.detector[i]) ? 1 : 0;
      double stated = (double) observations.errorUas[i] * observations.errorUas[i];
      double formal = 1 / (stated + archive);
      double attitude = weights == null ? 0 : attitudeVariance.at(observations.time[i]);
      double square = residual[i] * residual[i];
      boolean outlier = equations.outlier(i);
      count[kind]++;
      if (outlier) {
        bad[kind]++;
      } else {
        chi2[kind] += attitude == archive ? square * formal : square / (stated + attitude);
        formalChi2[kind] += square * formal;
        if (kind == 0 && attitude == 0) {
          calmChi2 += square * formal;
          calm++;
        }
      }
      if (Detector.injectedOutlier(observations.detector[i])) {
        injected++;
        found += outlier ? 1 : 0;
      }
      weight[i] = outlier || kind == 1 ? 0 : own == archive ? formal : 1 / (stated + own);
      if (primary && kind == 0) {
        formalWeight += formal;
        int bin = (int) ((residual[i] / observations.errorUas[i] + REACH) * (BINS / (2 * REACH)));
        residualCounts[Math.max(0, Math.min(BINS - 1, bin))]++;
      }
    }
    if (primary) {
      patterns.addSource(formalChi2[0] + formalChi2[1], count[0], formalWeight);
    }
    int periods = equations.visibilityPeriods();
    if (periods >= SourceFactors.MIN_VISIBILITY_PERIODS && count[0] - bad[0] > PARAMETERS) {
      // A few noisy stretches are the attitude's affair; if most are noisy, the model is at fault.
      int good = count[0] - bad[0];
      double mean = 2 * calm > good ? calmChi2 / calm : formalChi2[0] / good;
      patterns.addFit(mean * good / (good - PARAMETERS));
    }
    return new Quality(
        count[0],
        count[1],
        bad[0],
        bad[1],
        chi2[0],
        chi2[1],
        periods,
        injected,
        found,
        priorChi2(equations));
  }

  private static double priorChi2(DesignEquations equations) {
    SourcePrior prior = equations.prior();
    if (prior == null) {
      return Double.NaN;
    }
    double[] gradient = new double[PARAMETERS];
    equations.source().rightHandSide(equations.weight, equations.residual(), gradient);
    return prior.chi2(
        equations.source().normals(equations.weight), gradient, equations.correction());
  }

  private void addTransits(Source source, DesignEquations equations, double[] residual) {
    double colour = source.nuEff();
    Observations observations = equations.observations();
    int[] knots = equations.knots();
    for (int from = 0, to = 0; from < observations.count; from = to) {
      int field = Detector.field(observations.detector[from]);
      double total = 0;
      double sum = 0;
      do {
        total += weight[to];
        sum += weight[to] * residual[to];
      } while (++to < observations.count
          && Detector.field(observations.detector[to]) == field
          && knots[to] - knots[from] < KnotGrid.ORDER);
      int middle = (from + to) / 2;
      if (weight[middle] > 0) {
        Vec3 phase = equations.geometry().spinPhaseAt(middle);
        patterns.addTransit(total, field == 1 ? sum : -sum, phase.x(), phase.y());
        long time = observations.time[middle];
        double spin = Math.PI - Trigonometry.atan2(phase.y(), -phase.x());
        profiles.addTransit(
            ProfileSums.Variable.G_MAG, field, source.magnitude(), source.magnitude(), total, sum);
        profiles.addTransit(ProfileSums.Variable.NU_EFF, field, colour, colour, total, sum);
        profiles.addTransit(ProfileSums.Variable.SPIN_PHASE, field, spin, spin, total, sum);
        profiles.addTransit(
            ProfileSums.Variable.YEAR,
            field,
            (double) (time - span.start()) / (double) (span.end() - span.start()),
            Tcb.julianYear(time),
            total,
            sum);
      }
    }
  }

  /** A source returns to the same few CCDs, so its sums for each are taken first. */
  private void addCcds(Source source, Observations observations, double[] residual) {
    for (int i = 0; i < observations.count; i++) {
      int at = 2 * (observations.detector[i] & (ResidualPatterns.CCDS - 1));
      byCcd[at] += weight[i];
      byCcd[at + 1] += weight[i] * residual[i];
    }
    for (int i = 0; i < observations.count; i++) {
      int detector = observations.detector[i] & (ResidualPatterns.CCDS - 1);
      if (byCcd[2 * detector] > 0) {
        patterns.addMeasurement(detector, byCcd[2 * detector], byCcd[2 * detector + 1]);
        profiles.addCcd(detector, source, byCcd[2 * detector], byCcd[2 * detector + 1]);
        Arrays.fill(byCcd, 2 * detector, 2 * detector + 2, 0);
      }
    }
  }

  private void addTimeCells(Observations observations, double[] residual) {
    double cellsPerNs = TimePattern.CELLS / (double) bins.length();
    double[] sums = weight;
    long start = 0;
    long end = Long.MIN_VALUE;
    int cell = -1;
    double total = 0;
    double sum = 0;
    for (int i = 0; i < observations.count; i++) {
      if (observations.time[i] >= end) {
        int bin = bins.bin(observations.time[i]);
        start = bins.start(bin);
        end = start + bins.length();
        sums = timeCells.of(bin);
        cell = -1;
      }
      int next =
          Math.min(
              TimePattern.CELLS - 1, (int) ((double) (observations.time[i] - start) * cellsPerNs));
      // What this source has put into the cell so far; a product, because a branch would be missed.
      double same = next == cell ? 1 : 0;
      total *= same;
      sum *= same;
      double weighted = weight[i] * residual[i];
      TimePattern.add(sums, next, weight[i], weighted, total, sum);
      total += weight[i];
      sum += weighted;
      cell = next;
    }
  }
}
