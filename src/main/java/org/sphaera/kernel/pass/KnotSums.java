package org.sphaera.kernel.pass;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.sphaera.kernel.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.attitude.KnotSet;

/**
 * What one shard sends to one chunk of the attitude: its sums for the runs of knots that it touched
 * there. Arrays that a pass does not need are empty.
 */
public record KnotSums(
    int[] runs, double[] rightHandSide, double[] residual, double[] normals, double[][] coarse)
    implements Serializable {

  /**
   * Cuts a shard's local sums into one piece for each chunk that it touched, or for every chunk.
   */
  public static void split(
      KnotSet knots,
      Chunks chunks,
      ShardSums sums,
      boolean everyChunk,
      ObjIntConsumer<KnotSums> toChunk) {
    knots.split(
        chunks,
        everyChunk,
        (chunk, runs, from, to) ->
            toChunk.accept(
                new KnotSums(
                    runs,
                    slice(sums.rightHandSide().attitude(), 3, from, to),
                    slice(sums.residual().attitude(), 3, from, to),
                    slice(sums.normals().attitude(), AttitudeBlock.PER_KNOT, from, to),
                    Arrays.stream(sums.normals().coarse().attitude)
                        .map(column -> slice(column, 3, from, to))
                        .toArray(double[][]::new)),
                chunk));
  }

  /** Adds one array of each part, in the order given, to a total that begins at a knot. */
  public static double[] addUp(
      List<KnotSums> parts,
      Function<KnotSums, double[]> array,
      int width,
      int firstKnot,
      double[] total) {
    for (KnotSums part : parts) {
      double[] values = array.apply(part);
      int at = 0;
      for (int run = 0; run < part.runs.length; run += 2) {
        int count = width * part.runs[run + 1];
        Sums.add(values, at, total, width * (part.runs[run] - firstKnot), count);
        at += count;
      }
    }
    return total;
  }

  private static double[] slice(double[] values, int width, int from, int to) {
    return values.length == 0 ? values : Arrays.copyOfRange(values, width * from, width * to);
  }
}
