package org.sphaera.kernel.pass;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.attitude.AttitudeBlock;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.coarse.CellColumns;

/**
 * What one shard sends to one chunk of the attitude: its sums for the runs of knots that it touched
 * there. Arrays that a pass does not need are empty.
 */
public record KnotSums(
    int[] runs,
    double[] rightHandSide,
    double[] residual,
    double[] normals,
    double[][] ofModes,
    CellColumns ofCells)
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
                    Arrays.stream(sums.normals().ofModes())
                        .map(column -> slice(column, 3, from, to))
                        .toArray(double[][]::new),
                    sums.normals().ofCells().between(chunks.from(chunk), chunks.to(chunk))),
                chunk));
  }

  /** The sum of some shards' parts for one chunk, in their order. */
  public static KnotSums of(List<KnotSums> parts) {
    BitSet touched = new BitSet();
    for (KnotSums part : parts) {
      for (int run = 0; run < part.runs.length; run += 2) {
        touched.set(part.runs[run], part.runs[run] + part.runs[run + 1]);
      }
    }
    KnotSet union = KnotSet.of(touched);
    KnotSet.Index index = union.index();
    BiFunction<Function<KnotSums, double[]>, Integer, double[]> sum =
        (array, width) ->
            parts.stream().allMatch(part -> array.apply(part).length == 0)
                ? new double[0]
                : addUp(parts, array, width, index::local, new double[width * union.capacity()]);
    return new KnotSums(
        union.runs(),
        sum.apply(KnotSums::rightHandSide, 3),
        sum.apply(KnotSums::residual, 3),
        sum.apply(KnotSums::normals, AttitudeBlock.PER_KNOT),
        IntStream.range(0, parts.get(0).ofModes.length)
            .mapToObj(column -> sum.apply(part -> part.ofModes[column], 3))
            .toArray(double[][]::new),
        CellColumns.sum(parts.stream().map(KnotSums::ofCells).toList()));
  }

  /** Adds one array of each part, in the order given, to a total that begins at a knot. */
  public static double[] addUp(
      List<KnotSums> parts,
      Function<KnotSums, double[]> array,
      int width,
      int firstKnot,
      double[] total) {
    return addUp(parts, array, width, knot -> knot - firstKnot, total);
  }

  private static double[] addUp(
      List<KnotSums> parts,
      Function<KnotSums, double[]> array,
      int width,
      IntUnaryOperator place,
      double[] total) {
    for (KnotSums part : parts) {
      double[] values = array.apply(part);
      int at = 0;
      for (int run = 0; run < part.runs.length; run += 2) {
        int count = width * part.runs[run + 1];
        Sums.add(values, at, total, width * place.applyAsInt(part.runs[run]), count);
        at += count;
      }
    }
    return total;
  }

  private static double[] slice(double[] values, int width, int from, int to) {
    return values.length == 0 ? values : Arrays.copyOfRange(values, width * from, width * to);
  }
}
