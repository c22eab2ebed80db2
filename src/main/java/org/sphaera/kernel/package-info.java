/**
 * The kernel (Q, r, w) = kernel(x) of Bombrun et al. (2012), as plain functions of one shard of
 * sources or one chunk of attitude knots.
 *
 * <p>The unknowns are the <em>sources</em> and the <em>instrument</em>: the attitude and any fitted
 * effects. A pass takes a {@link org.sphaera.kernel.Step} on the stored {@link
 * org.sphaera.kernel.CgVectors}; sweeps each shard with one of {@link
 * org.sphaera.kernel.PaperKernels} or the cheap {@link org.sphaera.kernel.transit.TransitOperator};
 * and solves the {@link org.sphaera.kernel.attitude.AttitudeBlock} and {@link
 * org.sphaera.kernel.calibration.EffectBlock} from the shards' sums, and the {@link
 * org.sphaera.kernel.calibration.CoarseSpace} that joins them. All that the driver learns of it is
 * a {@link org.sphaera.kernel.PassSums}.
 */
package org.sphaera.kernel;
