package org.sphaera.pipeline.sample;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/**
 * The sources of one shard that are in the sample. They follow each other in one of its shards.
 *
 * @param firstSource where they begin there, as does {@code firstMeasurement}
 * @param indices in their own shard, rising
 */
public record Members(int sampleShard, int firstSource, int firstMeasurement, int[] indices) {
  private static final int HEAD = 3;

  public static Members read(Store store, int shard) {
    int[] all =
        Arrays.stream(store.read(Kind.MEMBERS, Kind.DATA, shard))
            .mapToInt(value -> (int) value)
            .toArray();
    return new Members(all[0], all[1], all[2], Arrays.copyOfRange(all, HEAD, all.length));
  }

  public void write(Store store, int shard) {
    store.write(
        Kind.MEMBERS,
        Kind.DATA,
        shard,
        IntStream.concat(
                IntStream.of(sampleShard, firstSource, firstMeasurement), Arrays.stream(indices))
            .asDoubleStream()
            .toArray());
  }

  public boolean has(int index) {
    return Arrays.binarySearch(indices, index) >= 0;
  }

  /** The members' part of a list that has an element for each source of their shard. */
  <T> List<T> of(List<T> all) {
    return Arrays.stream(indices).mapToObj(all::get).toList();
  }

  /**
   * The other way round: a value for each source of their shard, NaN for those outside the sample.
   */
  public double[] spread(double[] ofSample, int sources) {
    double[] all = new double[sources];
    Arrays.fill(all, Double.NaN);
    for (int n = 0; n < indices.length; n++) {
      all[indices[n]] = ofSample[firstSource + n];
    }
    return all;
  }
}
