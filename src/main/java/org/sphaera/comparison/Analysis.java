package org.sphaera.comparison;

import static org.sphaera.astrometry.Astrometry.PARALLAX;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Units;

/**
 * Turns differences into a {@link Comparison}, in parts that can be merged and that do not grow
 * with the sources.
 */
public final class Analysis implements Serializable {
  private static final long serialVersionUID = 1;

  private final AccuracyBins accuracy = new AccuracyBins();
  private final AngularCovariance covariance;
  private final FrameFit fit;
  private long sources;
  private long unweighted;

  /** One of so many parts, under the rule of a fit. */
  public Analysis(FrameFit rule, int parts) {
    fit = rule.copy();
    covariance =
        new AngularCovariance(
            Math.min(
                AngularCovariance.MOST_SOURCES, 16 + 4 * AngularCovariance.MOST_SOURCES / parts));
  }

  public void addAll(Analysis part) {
    accuracy.addAll(part.accuracy);
    covariance.addAll(part.covariance);
    fit.addAll(part.fit);
    sources += part.sources;
    unweighted += part.unweighted;
  }

  public void add(Difference source) {
    addToFrame(source);
    addErrors(source);
  }

  /** Adds a source to the frame's fit and to the angular covariance alone. */
  public void addToFrame(Difference source) {
    sources++;
    unweighted += !Double.isNaN(source.uas()[PARALLAX]) && source.variance(PARALLAX) == 0 ? 1 : 0;
    covariance.add(source);
    fit.add(source);
  }

  /** Adds a source to the accuracy alone. */
  public void addErrors(Difference source) {
    accuracy.add(source);
  }

  /** Ends the adding. */
  public FrameFit solve() {
    return fit.solve();
  }

  /** The result, once it is solved; {@code errorsUas} gives those of the frame's unknowns. */
  public Comparison result(
      String first,
      String second,
      double epoch,
      IntToDoubleFunction errorsUas,
      List<String> notes) {
    List<String> all = new ArrayList<>(notes);
    if (unweighted > 0 && !fit.determined(FrameFit.OFFSET)) {
      all.add(
          "The parallaxes have no errors, and so no offset; name their column with --column parallax_error=NAME.");
    }
    if (fit.outliers(0) + fit.outliers(FrameFit.SPIN) + fit.outliers(FrameFit.OFFSET) > 0) {
      all.add(
          "The frame's fit leaves out outliers: %,d in position, %,d in proper motion and %,d in parallax."
              .formatted(
                  fit.outliers(0), fit.outliers(FrameFit.SPIN), fit.outliers(FrameFit.OFFSET)));
    }
    if (fit.excessUas(0) + fit.excessUas(FrameFit.SPIN) + fit.excessUas(FrameFit.OFFSET) > 0) {
      all.add(
          "The differences scatter far more than their errors say, and the frame's errors allow for that.");
    }
    return new Comparison(
        first,
        second,
        epoch,
        sources,
        parameters(fit, errorsUas),
        accuracy.rows(),
        accuracy.bands(),
        covariance.bins(fit),
        List.copyOf(all),
        List.of(),
        "",
        List.of(),
        List.of());
  }

  /** A fit's unknowns, in mas and mas/yr. */
  public static List<Comparison.Parameter> parameters(FrameFit fit, IntToDoubleFunction errorsUas) {
    return IntStream.range(0, FrameFit.NAMES.size())
        .mapToObj(
            i -> {
              double known = fit.determined(i) ? 1 / Units.UAS_PER_MAS : Double.NaN;
              return new Comparison.Parameter(
                  FrameFit.NAMES.get(i),
                  known * fit.value(i),
                  known * errorsUas.applyAsDouble(i),
                  i < FrameFit.SPIN || i == FrameFit.OFFSET ? "mas" : "mas/yr");
            })
        .toList();
  }

  public FrameFit fit() {
    return fit;
  }
}
