package org.sphaera.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.algebra.Sums;
import org.sphaera.comparison.Difference;
import org.sphaera.comparison.FrameFit;
import org.sphaera.comparison.Pair;
import org.sphaera.driver.Listener;
import org.sphaera.file.Piles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.run.Session;
import org.sphaera.run.StoredRun;

/**
 * The variances of a comparison's fits, with each run's part put right for all that its sources
 * share. The unknowns of the fits follow each other.
 *
 * @param band which fit after the first a pair also belongs to
 * @param asking opens a session that asks something of a run
 */
record FrameErrors(
    List<FrameFit> fits,
    Function<Difference, OptionalInt> band,
    Piles<Pair> pairs,
    Function<StoredRun, Session> asking) {
  private static final int UNKNOWNS = FrameFit.NAMES.size();

  /** The share of a variance that the exact solve may leave out. */
  private static final double PRECISION = 0.02;

  /** A run's exact errors already hold what raises its chi-square by up to this much. */
  private static final double EXPLAINED = 1.5;

  /** Gives the pairs of a side's stars, which are asked for in their order. */
  private static final class Cursor {
    private final Piles<Pair> pairs = new Piles<>(Pair.FORM);
    private final Map<Long, Pair> byRow = new HashMap<>();
    private final int side;
    private long row;

    Cursor(Piles<Pair> all, int side) {
      this.side = side;
      all.forEach(pair -> pair.addTo(pairs, side));
    }

    @Nullable Pair next() {
      if (row % Piles.HANDFUL == 0) {
        byRow.clear();
        pairs.get((int) (row / Piles.HANDFUL)).forEach(pair -> byRow.put(pair.row(side), pair));
      }
      return byRow.get(row++);
    }
  }

  double[] variances(List<Side> sides, Listener listener, List<String> notes) {
    double[] fitted =
        IntStream.range(0, UNKNOWNS * fits.size())
            .mapToDouble(i -> fits.get(i / UNKNOWNS).covariance(i % UNKNOWNS, i % UNKNOWNS))
            .toArray();
    if (sides.stream().anyMatch(side -> side.run() == null && side.stars().hasErrors())) {
      notes.add(
          "A table's sources are taken as independent, so the frame's errors leave out what they share.");
    }
    if (sides.stream().allMatch(side -> side.run() == null)) {
      return fitted;
    } else if (sides.stream().filter(side -> side.stars().hasErrors()).count() > 1) {
      notes.add(
          "The two catalogues are taken as independent. If they rest on the same observations, they should differ by less than the errors given here.");
    }
    double[] formal = new double[fitted.length];
    double[] total = new double[fitted.length];
    for (int side = 0; side < sides.size(); side++) {
      double[] own = new double[fitted.length];
      Cursor cursor = new Cursor(pairs, side);
      sides
          .get(side)
          .stars()
          .entries
          .forEach(
              entry ->
                  terms(
                      cursor.next(),
                      entry.value().star().epoch(),
                      (c, i) -> own[i] += square(c, entry.value().covariance())));
      Sums.add(own, formal);
      StoredRun run = sides.get(side).run();
      if (run != null) {
        listener.note(
            "Solving for the exact errors of the frame of "
                + run.directory()
                + "; its catalogue.csv can be compared without that.");
        cursor.row = 0;
      }
      Sums.add(run == null ? own : exact(run, cursor), total);
      cursor.pairs.close();
    }
    return IntStream.range(0, fitted.length)
        .mapToDouble(
            i -> total[i] + (fitted[i] > EXPLAINED * formal[i] ? fitted[i] - formal[i] : 0))
        .toArray();
  }

  private double[] exact(StoredRun run, Cursor cursor) {
    double epoch = Mission.referenceEpoch(run.scenario());
    try (Session session = asking.apply(run)) {
      double[][] covariance =
          new CatalogueCovariance(run, UNKNOWNS * fits.size())
              .solve(session, (source, out) -> terms(cursor.next(), epoch, out), PRECISION)
              .covariance();
      return IntStream.range(0, covariance.length)
          .mapToDouble(i -> Math.max(0, covariance[i][i]))
          .toArray();
    }
  }

  /** How the fits depend on a source's parameters, which hold at an epoch. */
  private void terms(@Nullable Pair pair, double epoch, ObjIntConsumer<double[]> out) {
    if (pair == null) {
      return;
    }
    double years = Double.isNaN(pair.epoch() - epoch) ? 0 : pair.epoch() - epoch;
    for (int fit :
        IntStream.concat(IntStream.of(0), band.apply(pair.difference()).stream().map(b -> b + 1))
            .toArray()) {
      double[][] rows = fits.get(fit).influence(pair.difference());
      for (int i = 0; i < rows.length; i++) {
        rows[i][3] += years * rows[i][0];
        rows[i][4] += years * rows[i][1];
        out.accept(rows[i], UNKNOWNS * fit + i);
      }
    }
  }

  /** c'C c, over the parameters that c has. */
  private static double square(double[] c, double[] covariance) {
    double sum = 0;
    for (int i = 0; i < covariance.length; i++) {
      double term = c[i / c.length] * c[i % c.length] * covariance[i];
      sum += Double.isNaN(term) ? 0 : term;
    }
    return sum;
  }
}
