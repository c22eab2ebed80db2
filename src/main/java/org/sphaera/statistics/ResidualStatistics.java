package org.sphaera.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.kernel.Quality;

/**
 * What the catalogue, the report and the warnings need from a shard's residuals. A {@link
 * ResidualSurvey} gathers it.
 *
 * @param quality of each source
 * @param residualCounts of the primary sources' AL residuals over their formal errors, in {@link
 *     #BINS} equal bins from -{@link #REACH} to {@link #REACH}; the end bins take all beyond
 * @param patterns null in the state of format version 1
 * @param profiles null before format version 3
 */
public record ResidualStatistics(
    List<Quality> quality,
    double[] residualCounts,
    @Nullable ResidualPatterns patterns,
    @Nullable ProfileSums profiles) {
  public static final int BINS = 80;
  public static final double REACH = 8;
}
