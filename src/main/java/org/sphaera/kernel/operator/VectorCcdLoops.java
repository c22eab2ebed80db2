package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.LinearModel.PER_INTERVAL;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.sphaera.kernel.operator.LinearModel.CellTerms;

/**
 * {@link CcdLoops} with the Vector API. Lanes beyond a transit's end are multiplied by zero in a
 * sum, and what they write is overwritten by the next transit. No helper returns a vector, because
 * one that the compiler does not inline would put it on the heap.
 */
final class VectorCcdLoops extends CcdLoops {
  private static final VectorSpecies<Double> CCDS = DoubleVector.SPECIES_256;

  /** From place 4 - n on, this has n ones. */
  private static final double[] INSIDE = {1, 1, 1, 1, 0, 0, 0, 0};

  private static final long[] SHIFTS = {0, 16, 32, 48};

  /**
   * AVX2 cannot convert longs. But a short whose sign is flipped, as the lowest bits of 2^52, is a
   * double that exceeds it by this much.
   */
  private static final double BIAS = 0x1p52 + 0x8000;

  private static final long BIAS_BITS = Double.doubleToRawLongBits(BIAS);

  VectorCcdLoops(LinearModel model) {
    super(model);
  }

  @Override
  void takePositions(int from) {
    char[] packed = model.position();
    int i = from;
    for (; i <= count - LANES; i += LANES) {
      ((DoubleVector)
              ShortVector.fromCharArray(ShortVector.SPECIES_64, packed, first + i)
                  .convertShape(VectorOperators.S2D, CCDS, 0))
          .mul(1.0 / PER_INTERVAL)
          .intoArray(position, i);
    }
    super.takePositions(i);
  }

  @Override
  void evaluate(double[] out) {
    double[] c = coefficients;
    for (int transit = 0; transit < transits; transit++) {
      int at = TERMS * transit;
      DoubleVector c0 = DoubleVector.broadcast(CCDS, c[at]);
      DoubleVector c1 = DoubleVector.broadcast(CCDS, c[at + 1]);
      DoubleVector c2 = DoubleVector.broadcast(CCDS, c[at + 2]);
      DoubleVector c3 = DoubleVector.broadcast(CCDS, c[at + 3]);
      DoubleVector c4 = DoubleVector.broadcast(CCDS, c[at + 4]);
      DoubleVector c5 = DoubleVector.broadcast(CCDS, c[at + 5]);
      DoubleVector c6 = DoubleVector.broadcast(CCDS, c[at + 6]);
      DoubleVector c7 = DoubleVector.broadcast(CCDS, c[at + 7]);
      DoubleVector c8 = DoubleVector.broadcast(CCDS, c[at + 8]);
      int from = start[transit];
      int end = from + rounded(transit);
      int i = from;
      do {
        DoubleVector u = DoubleVector.fromArray(CCDS, position, i);
        DoubleVector sum = c4.fma(u, c3).fma(u, c2).fma(u, c1).fma(u, c0);
        DoubleVector x = u.sub(1);
        sum = c6.fma(u, c5).fma(x.add(x.abs()).mul(x.mul(x).mul(0.5)), sum);
        DoubleVector y = u.sub(2);
        c8.fma(u, c7).fma(y.add(y.abs()).mul(y.mul(y).mul(0.5)), sum).intoArray(out, i);
        i += LANES;
      } while (i != end);
    }
  }

  @Override
  void sumWeighted(double[] e) {
    for (int transit = 0; transit < transits; transit++) {
      DoubleVector zeroth = DoubleVector.zero(CCDS);
      DoubleVector moment = DoubleVector.zero(CCDS);
      int i = start[transit];
      int end = i + rounded(transit);
      do {
        int beyond = Math.max(0, i + LANES - start[transit + 1]);
        DoubleVector value =
            DoubleVector.fromArray(CCDS, weight, i)
                .mul(DoubleVector.fromArray(CCDS, e, i))
                .mul(DoubleVector.fromArray(CCDS, INSIDE, beyond));
        zeroth = zeroth.add(value);
        moment = value.fma(DoubleVector.fromArray(CCDS, position, i), moment);
        i += LANES;
      } while (i != end);
      zeroth.intoArray(parts, LANES * TERMS * transit);
      moment.intoArray(parts, LANES * (TERMS * transit + 1));
    }
  }

  @Override
  void weighDifference(double[] e, double[] out) {
    for (int transit = 0; transit < transits; transit++) {
      DoubleVector a = DoubleVector.broadcast(CCDS, coefficients[TERMS * transit]);
      DoubleVector b = DoubleVector.broadcast(CCDS, coefficients[TERMS * transit + 1]);
      int i = start[transit];
      int end = i + rounded(transit);
      do {
        b.fma(DoubleVector.fromArray(CCDS, position, i), a)
            .sub(DoubleVector.fromArray(CCDS, e, i))
            .mul(DoubleVector.fromArray(CCDS, weight, i))
            .intoArray(out, i);
        i += LANES;
      } while (i != end);
    }
  }

  @Override
  void sumMoments(double[] t) {
    for (int transit = 0; transit < transits; transit++) {
      DoubleVector m0 = DoubleVector.zero(CCDS);
      DoubleVector m1 = m0;
      DoubleVector m2 = m0;
      DoubleVector m3 = m0;
      DoubleVector m4 = m0;
      DoubleVector m5 = m0;
      DoubleVector m6 = m0;
      DoubleVector m7 = m0;
      DoubleVector m8 = m0;
      int i = start[transit];
      int end = i + rounded(transit);
      do {
        DoubleVector u = DoubleVector.fromArray(CCDS, position, i);
        int beyond = Math.max(0, i + LANES - start[transit + 1]);
        DoubleVector value =
            DoubleVector.fromArray(CCDS, t, i).mul(DoubleVector.fromArray(CCDS, INSIDE, beyond));
        DoubleVector once = value.mul(u);
        DoubleVector twice = once.mul(u);
        DoubleVector thrice = twice.mul(u);
        m0 = m0.add(value);
        m1 = m1.add(once);
        m2 = m2.add(twice);
        m3 = m3.add(thrice);
        m4 = thrice.fma(u, m4);
        DoubleVector x = u.sub(1);
        DoubleVector a = x.add(x.abs()).mul(x.mul(x).mul(0.5));
        m5 = value.fma(a, m5);
        m6 = once.fma(a, m6);
        DoubleVector y = u.sub(2);
        DoubleVector b = y.add(y.abs()).mul(y.mul(y).mul(0.5));
        m7 = value.fma(b, m7);
        m8 = once.fma(b, m8);
        i += LANES;
      } while (i != end);
      int at = LANES * TERMS * transit;
      m0.intoArray(parts, at);
      m1.intoArray(parts, at + LANES);
      m2.intoArray(parts, at + 2 * LANES);
      m3.intoArray(parts, at + 3 * LANES);
      m4.intoArray(parts, at + 4 * LANES);
      m5.intoArray(parts, at + 5 * LANES);
      m6.intoArray(parts, at + 6 * LANES);
      m7.intoArray(parts, at + 7 * LANES);
      m8.intoArray(parts, at + 8 * LANES);
    }
  }

  /** Here the lanes are the four terms of one measurement. */
  @Override
  void addToCells(CellTerms terms, double[] t, double[] sums) {
    if (terms.unitUas()[CellTerms.TERMS - 1] == 0) {
      // An idle lane would reach into the next cell, whose load must then wait for this store.
      super.addToCells(terms, t, sums);
      return;
    }
    DoubleVector units = DoubleVector.fromArray(CCDS, terms.unitUas(), 0);
    int[] parameter = terms.parameter();
    long[] packed = terms.packed();
    LongVector shifts = LongVector.fromArray(LongVector.SPECIES_256, SHIFTS, 0);
    for (int i = 0; i < count; i++) {
      if (packed[first + i] == 0) {
        continue;
      }
      int at = parameter[first + i];
      LongVector.broadcast(LongVector.SPECIES_256, packed[first + i])
          .lanewise(VectorOperators.LSHR, shifts)
          .and(0xffffL)
          .lanewise(VectorOperators.XOR, BIAS_BITS)
          .reinterpretAsDoubles()
          .sub(BIAS)
          .mul(units)
          .fma(DoubleVector.broadcast(CCDS, t[i]), DoubleVector.fromArray(CCDS, sums, at))
          .intoArray(sums, at);
    }
  }

  /** A transit's measurements, rounded up to whole vectors. */
  private int rounded(int transit) {
    return (start[transit + 1] - start[transit] + LANES - 1) & -LANES;
  }
}
