package org.sphaera.statistics;

import java.util.function.IntFunction;
import org.sphaera.mission.TimeBins;

/** Looks up the attitude's excess variance, for one thread. It is quickest for rising times. */
public final class AttitudeVariance {
  private final TimeBins bins;
  private final IntFunction<double[]> ofGroup;
  private final double[][] groups;
  private long start;
  private long end;
  private double variance;

  /** {@code ofGroup} gives the variances of a group of bins, and is asked once for each. */
  public AttitudeVariance(TimeBins bins, IntFunction<double[]> ofGroup) {
    this.bins = bins;
    this.ofGroup = ofGroup;
    groups = new double[bins.groups()][];
  }

  /** In uas^2. */
  public double at(long time) {
    if (time >= end || time < start) {
      int bin = bins.bin(time);
      int group = bin / TimeBins.BINS_PER_GROUP;
      if (groups[group] == null) {
        groups[group] = ofGroup.apply(group);
      }
      start = bins.start(bin);
      end = start + bins.length();
      variance = groups[group][bin % TimeBins.BINS_PER_GROUP];
    }
    return variance;
  }
}
