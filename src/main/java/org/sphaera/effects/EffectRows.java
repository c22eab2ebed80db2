package org.sphaera.effects;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Source;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.numeric.Columns;

/** The effects' columns C of the design equations, for the measurements of one source. */
public final class EffectRows {
  private final Mission mission;
  private final Effects effects;
  private final List<Effect.Partials> partials = new ArrayList<>();
  private final List<Term> terms = new ArrayList<>();
  private int capacity = -1;
  private int count;

  /**
   * One term of one effect.
   *
   * @param offset its parameter, to which {@code cell} adds
   * @param cell for each measurement; null if all depend on the same parameter, and smoothly
   * @param shiftUas for each measurement, per unit of the parameter
   */
  public record Term(int offset, int @Nullable [] cell, double[] shiftUas) {
    /** The parameter that measurement {@code i} depends on. */
    public int parameter(int i) {
      return cell == null ? offset : offset + cell[i];
    }
  }

  public EffectRows(Mission mission, Effects effects) {
    this.mission = mission;
    this.effects = effects;
    allocate(0);
  }

  /** Fills the columns for measurements whose field angles have just been computed. */
  public void compute(Source source, Observations observations, FieldAngles angles) {
    count = observations.count;
    if (count > capacity) {
      allocate(2 * count);
    }
    Circumstances circumstances = circumstances(source, observations, angles);
    for (int member = 0; member < partials.size(); member++) {
      effects.members().get(member).effect().partials(circumstances, partials.get(member));
    }
  }

  /** Of measurements whose field angles have just been computed. */
  public Circumstances circumstances(Source source, Observations observations, FieldAngles angles) {
    return new Circumstances(mission, source, observations, angles);
  }

  /** One effect's columns. */
  public Effect.Partials partials(int member) {
    return partials.get(member);
  }

  /**
   * The terms of all effects, in the order of their parameters. Their arrays last until the next
   * source.
   */
  public List<Term> terms() {
    return terms;
  }

  /** Adds factor times C x to a column of angles, uas. */
  public void addShifts(double factor, double[] x, double[] out) {
    for (Term term : terms) {
      double[] shift = term.shiftUas;
      int[] cell = term.cell;
      int offset = term.offset;
      if (cell == null) {
        double value = factor * x[offset];
        for (int i = 0; i < count; i++) {
          out[i] += value * shift[i];
        }
      } else {
        for (int i = 0; i < count; i++) {
          out[i] += factor * x[offset + cell[i]] * shift[i];
        }
      }
    }
  }

  /** Adds C'W h to a vector of the parameters. */
  public void addTransposed(double[] weight, double[] h, double[] out) {
    for (Term term : terms) {
      addProducts(term, weight, h, out);
    }
  }

  /** Adds the diagonal of C'W C. */
  public void addSquares(double[] weight, double[] out) {
    for (Term term : terms) {
      addProducts(term, weight, term.shiftUas, out);
    }
  }

  private void addProducts(Term term, double[] weight, double[] h, double[] out) {
    double[] shift = term.shiftUas;
    int[] cell = term.cell;
    int offset = term.offset;
    if (cell == null) {
      out[offset] += Columns.weightedDot(weight, h, shift, count);
    } else {
      for (int i = 0; i < count; i++) {
        out[offset + cell[i]] += weight[i] * h[i] * shift[i];
      }
    }
  }

  private void allocate(int size) {
    capacity = size;
    partials.clear();
    terms.clear();
    for (int member = 0; member < effects.members().size(); member++) {
      Effect.Partials columns =
          new Effect.Partials(new double[effects.terms(member)][size], new int[size]);
      partials.add(columns);
      boolean smooth = !effects.hasCells(member) && effects.members().get(member).effect().smooth();
      for (int term = 0; term < effects.terms(member); term++) {
        terms.add(
            new Term(
                effects.offset(member) + term,
                smooth ? null : columns.first(),
                columns.shiftUas()[term]));
      }
    }
  }
}
