package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARALLAX;
import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import org.sphaera.algebra.LogHistogram;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.PassSums.Sum;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.frame.FrameRotator;

/**
 * What a scheme learns from a pass. With r~ and w~ the kernel's results at the trial point, the
 * three products are r~.p, r~.w and r~.w~.
 *
 * @param exact whether the residuals came from the astrometric model
 * @param q the sum of squared weighted residuals; NaN if the pass did not form them
 * @param unmeasured see {@link Sum#UNMEASURED}; the journal does not keep it
 * @param updateRms of each source parameter, uas or uas/yr, per unit of alpha if the pass tried a
 *     step
 * @param updateQuantiles of the absolute parallax updates, at {@link #QUANTILES}, likewise
 * @param correlation R_k, between this parallax update and the one before
 * @param preconditionedRms the RMS parallax part of w at the point that the step began from
 * @param zeroPointUas the shift of all parallaxes that w~ implies; 0 without a {@link CoarseSpace}
 * @param errorMoments see {@link #errorRms}
 * @param frameOfX the rotation of the solution against the frame's targets
 * @param frameOfP the rotation that a unit step adds to it
 */
public record PassResult(
    boolean exact,
    double q,
    double residualDotP,
    double residualDotW,
    double residualDotNext,
    long observations,
    long unknowns,
    long sources,
    long unmeasured,
    double[] updateRms,
    double[] updateQuantiles,
    double correlation,
    double preconditionedRms,
    double zeroPointUas,
    double[] errorMoments,
    double[] frameOfX,
    double[] frameOfP) {

  /** The levels of the paper's section 4.4.1. */
  public static final List<Double> QUANTILES = List.of(0.5, 0.9, 0.99, 0.999, 0.9999);

  public static PassResult of(PassSums passSums, boolean exact) {
    double sources = passSums.get(Sum.SOURCES);
    double[] squares = passSums.all(Sum.UPDATE_SQUARED);
    double[] histogram = passSums.all(Sum.UPDATE_HISTOGRAM);
    double withTruth = passSums.get(Sum.SOURCES_WITH_TRUTH);
    return new PassResult(
        exact,
        exact ? passSums.get(Sum.Q) : Double.NaN,
        passSums.get(Sum.R_DOT_P),
        passSums.get(Sum.R_DOT_W),
        passSums.get(Sum.R_DOT_NEXT),
        (long) passSums.get(Sum.OBSERVATIONS),
        (long) passSums.get(Sum.UNKNOWNS),
        (long) sources,
        (long) passSums.get(Sum.UNMEASURED),
        Arrays.stream(squares).map(sum -> Math.sqrt(sum / sources)).toArray(),
        QUANTILES.stream()
            .mapToDouble(level -> LogHistogram.quantile(histogram, 0, level))
            .toArray(),
        passSums.get(Sum.UPDATE_DOT_PREVIOUS)
            / Math.sqrt(squares[PARALLAX] * passSums.get(Sum.PREVIOUS_SQUARED)),
        Math.sqrt(passSums.get(Sum.W_SQUARED) / sources),
        passSums.get(Sum.ZERO_POINT),
        Arrays.stream(passSums.all(Sum.ERROR_MOMENTS)).map(sum -> sum / withTruth).toArray(),
        FrameRotator.solve(passSums.all(Sum.FRAME_NORMALS), passSums.all(Sum.FRAME_OF_X)),
        FrameRotator.solve(passSums.all(Sum.FRAME_NORMALS), passSums.all(Sum.FRAME_OF_P)));
  }

  /** The RMS errors after a step of alpha; NaN without a truth. */
  public double[] errorRms(double alpha) {
    double[] rms = new double[PARAMETERS];
    for (int j = 0; j < PARAMETERS; j++) {
      double square =
          errorMoments[3 * j] + alpha * (errorMoments[3 * j + 1] + alpha * errorMoments[3 * j + 2]);
      rms[j] = Math.sqrt(Math.max(0, square));
    }
    return rms;
  }

  /** The rotation that brings the solution, after a step of alpha, back into the frame. */
  public double[] frameCorrection(double alpha) {
    double[] rotation = new double[frameOfX.length];
    Arrays.setAll(rotation, i -> -(frameOfX[i] + alpha * frameOfP[i]));
    return rotation;
  }
}
