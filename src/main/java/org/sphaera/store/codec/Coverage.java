package org.sphaera.store.codec;

import org.sphaera.kernel.attitude.KnotSet;

/**
 * What the measurements of a shard cover.
 *
 * @param duplicates the imported measurements that were dropped as repeats
 * @param weights for each source, the sum of the formal weights of its AL measurements; empty if
 *     unknown
 */
public record Coverage(
    KnotSet knots, int alongScan, int acrossScan, int duplicates, double[] weights) {
  public int measurements() {
    return alongScan + acrossScan;
  }
}
