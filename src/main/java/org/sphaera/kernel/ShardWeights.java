package org.sphaera.kernel;

import java.util.BitSet;

/**
 * The robust weights of a shard. Measurements are numbered through the shard, source by source.
 *
 * @param weight of each measurement, 1 / uas^2
 * @param outliers the measurements whose down-weighting factor is below 0.2
 * @param primary the sources that may have a say in the instrument
 * @param excessNoiseUas of each source
 * @param significance of each source's excess noise
 * @param demotions how often each source has lost its place as a primary
 */
public record ShardWeights(
    float[] weight,
    BitSet outliers,
    BitSet primary,
    double[] excessNoiseUas,
    double[] significance,
    int[] demotions) {}
