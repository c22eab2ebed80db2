package org.sphaera.kernel.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Sums;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.frame.FrameRotator;

/**
 * The frames that a term in colour or magnitude can mimic. Let phi be the term's value at a source,
 * and turn every source by phi times one rotation. Along scan that shifts all measurements of a
 * short granule nearly alike, so the term's cells can cancel it, and an iteration crawls.
 *
 * <p>Each term that is constant at a source thus has six columns X = phi Q for each class of
 * sources that has cells of its own. They are to the effects what the {@link CoarseSpace}'s cells
 * are to the attitude, with M a cell's own block:
 *
 * <pre>
 *   Y = C'W S X      V = inverse(M) Y      E = X'N_s X - Y'V      w = w + V inverse(E) V' r
 * </pre>
 */
public final class MimickedFrames {
  private static final int SIZE = FrameRotator.SIZE;

  /**
   * Marks the column of a block that holds X'N_s X of a class; one without it holds Y of a cell.
   */
  public static final int OWN = 1 << 30;

  /** As for the modes, no more is magnified than the partial derivatives can measure. */
  private static final double RIDGE = 1e-5;

  private final Effects effects;

  /** V, with a block for each cell and term; its row is the cell's first parameter. */
  private final Blocks basis;

  /** For each of those blocks, the number of its term and class. */
  private final int[] frameOf;

  private final List<Cholesky> factors = new ArrayList<>();

  /** From the sums of all shards. */
  MimickedFrames(Effects effects, EffectMatrix matrix, Blocks sums) {
    this.effects = effects;
    basis = new Blocks(sums.pairs(), sums.values().clone());
    frameOf = new int[sums.pairs().length / 2];
    Map<List<Integer>, Integer> numbers = new HashMap<>();
    List<double[][]> energies = new ArrayList<>();
    int[] own = frameOf.length == 0 ? new int[0] : matrix.ownBlocks();
    BitSet constrained = new BitSet();
    effects.constraints().forEach(set -> Arrays.stream(set).forEach(constrained::set));
    int[] block = {0};
    sums.forEach(
        length(effects),
        (row, column, at) -> {
          int term = effects.offset(effects.memberOf(row)) + column % OWN;
          int frame =
              numbers.computeIfAbsent(
                  List.of(term, effects.classOf(row)),
                  unused -> {
                    energies.add(Cholesky.triangle(SIZE));
                    return energies.size() - 1;
                  });
          frameOf[block[0]++] = column >= OWN ? -1 : frame;
          double[][] energy = energies.get(frame);
          if (column >= OWN) {
            for (int i = 0; i < SIZE; i++) {
              Sums.add(sums.values(), at + SIZE * i, energy[i], 0, i + 1);
              energy[i][i] += RIDGE * sums.values()[at + (SIZE + 1) * i];
            }
          } else {
            solveCell(
                matrix.ofCell(row, terms(row), own[row]),
                j -> constrained.get(row + j) || !matrix.determined(row + j),
                at,
                energy);
          }
        });
    energies.forEach(energy -> factors.add(Cholesky.of(energy, RIDGE)));
  }

  /**
   * Turns a cell's Y into its V, and takes Y'V from the energy. Some terms must stay as they are.
   */
  private void solveCell(double[][] own, IntPredicate fixed, int at, double[][] energy) {
    int terms = own.length;
    for (int i = 0; i < terms; i++) {
      for (int j = 0; j <= i; j++) {
        own[i][j] = fixed.test(i) || fixed.test(j) ? 0 : own[i][j];
      }
    }
    Cholesky factor = Cholesky.of(own, RIDGE);
    double[][] y = new double[SIZE][];
    for (int i = 0; i < SIZE; i++) {
      y[i] = Arrays.copyOfRange(basis.values(), at + terms * i, at + terms * (i + 1));
      double[] v = factor.solve(y[i]);
      System.arraycopy(v, 0, basis.values(), at + terms * i, terms);
      for (int j = 0; j <= i; j++) {
        energy[i][j] -= Sums.dot(v, y[j]);
      }
    }
  }

  /** The number of values in a block of the sums. */
  public static IntBinaryOperator length(Effects effects) {
    return (row, column) -> SIZE * (column >= OWN ? SIZE : effects.terms(effects.memberOf(row)));
  }

  /** Adds V inverse(E) V' r to an update. */
  void correct(double[] residual, double[] update) {
    double[][] amplitudes = new double[factors.size()][SIZE];
    double[] v = basis.values();
    forEachCell(
        (frame, first, at) -> {
          for (int i = 0, terms = terms(first); i < SIZE; i++) {
            amplitudes[frame][i] += Sums.dot(v, at + terms * i, residual, first, terms);
          }
        });
    Arrays.setAll(amplitudes, frame -> factors.get(frame).solve(amplitudes[frame]));
    forEachCell(
        (frame, first, at) -> {
          for (int i = 0, terms = terms(first); i < SIZE; i++) {
            for (int j = 0; j < terms; j++) {
              update[first + j] += amplitudes[frame][i] * v[at + terms * i + j];
            }
          }
        });
  }

  /** The memory that it takes. */
  long bytes() {
    return 8L * basis.values().length;
  }

  private int terms(int parameter) {
    return effects.terms(effects.memberOf(parameter));
  }

  /** Visits the blocks of V, with the number of the frame and the cell's first parameter. */
  private void forEachCell(Blocks.Visitor visitor) {
    int[] block = {0};
    basis.forEach(
        length(effects),
        (row, column, at) -> {
          int frame = frameOf[block[0]++];
          if (frame >= 0) {
            visitor.accept(frame, row, at);
          }
        });
  }
}
