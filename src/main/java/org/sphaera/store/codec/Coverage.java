package org.sphaera.store.codec;

import org.sphaera.kernel.attitude.KnotSet;

/**
 * What the measurements of a shard cover.
 *
 * @param duplicates the imported measurements that were dropped as repeats
 */
public record Coverage(KnotSet knots, int alongScan, int acrossScan, int duplicates) {
  public int measurements() {
    return alongScan + acrossScan;
  }
}
