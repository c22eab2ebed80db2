package org.sphaera.comparison;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Units;
import org.sphaera.file.Piles;

/** Each pair's differences less the frame, which are made as they are read. */
public record Anomalies(Piles<Pair> pairs, Function<Difference, FrameFit> frames)
    implements Iterable<Comparison.Row> {
  private static final int WORST = 20;

  @Override
  public Iterator<Comparison.Row> iterator() {
    return IntStream.range(0, pairs.piles())
        .boxed()
        .flatMap(
            pile ->
                pairs.get(pile).stream().sorted(Comparator.comparingLong(Pair::row)).map(this::row))
        .iterator();
  }

  /** The outliers with the largest chi-square. */
  public List<Comparison.Row> worst() {
    Queue<Comparison.Row> worst =
        new PriorityQueue<>(Comparator.comparingDouble(Comparison.Row::chi2));
    pairs.forEach(
        pair -> {
          if (frames.apply(pair.difference()).isOutlier(pair.difference())
              && worst.add(row(pair))
              && worst.size() > WORST) {
            worst.remove();
          }
        });
    return worst.stream().sorted(Comparator.comparingDouble(row -> -row.chi2())).toList();
  }

  private Comparison.Row row(Pair pair) {
    Difference d = pair.difference();
    FrameFit frame = frames.apply(d);
    double[] uas = frame.residuals(d);
    int[] known =
        IntStream.range(0, uas.length)
            .filter(j -> Double.isFinite(uas[j]) && d.variance(j) > 0)
            .toArray();
    int n = known.length;
    DMatrixRMaj values = new DMatrixRMaj(n, 1);
    DMatrixRMaj covariance = new DMatrixRMaj(n, n);
    Arrays.setAll(values.data, i -> uas[known[i]]);
    Arrays.setAll(
        covariance.data, at -> d.covariance()[uas.length * known[at / n] + known[at % n]]);
    double[] errors = new double[uas.length];
    Arrays.setAll(
        errors, j -> d.variance(j) > 0 ? Math.sqrt(d.variance(j)) / Units.UAS_PER_MAS : Double.NaN);
    return new Comparison.Row(
        pair.id(),
        pair.otherId(),
        d.magnitude(),
        Sums.scaled(uas, 1 / Units.UAS_PER_MAS),
        errors,
        n == 0
            ? Double.NaN
            : Small.between(values, Cholesky.of(covariance).inverse(), values).get(0),
        frame.isOutlier(d));
  }
}
