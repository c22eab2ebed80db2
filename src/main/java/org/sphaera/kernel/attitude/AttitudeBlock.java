package org.sphaera.kernel.attitude;

import static org.sphaera.mission.KnotGrid.ORDER;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.sphaera.algebra.BandCholesky;
import org.sphaera.algebra.Sums;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.prior.KnotPrior;

/**
 * The attitude's normal matrix over one chunk and its overlap, prior included, and its factor. It
 * changes only with the weights. Arrays that it takes span the overlap too.
 */
public final class AttitudeBlock {
  /** A symmetric 3 x 3 block is stored as xx, xy, xz, yy, yz, zz. */
  public static final int BLOCK = 6;

  /** The normals of a knot: its blocks with itself and with the next three knots. */
  public static final int PER_KNOT = ORDER * BLOCK;

  /** Where element (i, j) of a symmetric 3 x 3 block is stored. */
  private static final int[][] ELEMENT = {{0, 1, 2}, {1, 3, 4}, {2, 4, 5}};

  /** Below this share of the weight, the rounding of a cheap operator in floats begins to show. */
  private static final double UNMEASURED = 1e-5;

  private final double[] normals;
  private final BitSet active;
  private final List<KnotPrior> priors;
  private final int knots;
  private final int coreFrom;
  private final int coreTo;
  private final BandCholesky factor;

  /** The block from what {@link #normals} and {@link #active} gave. */
  public AttitudeBlock(
      Chunks chunks, int chunk, double[] normals, BitSet active, List<KnotPrior> priors) {
    this.priors = priors;
    this.normals = normals;
    this.active = active;
    knots = chunks.to(chunk) - chunks.from(chunk);
    coreFrom = chunks.first(chunk) - chunks.from(chunk);
    coreTo = coreFrom + chunks.size(chunk);
    double[] band = BandCholesky.allocate(3 * knots);
    for (int knot = 0; knot < knots; knot++) {
      for (int distance = 0; distance < Math.min(ORDER, knots - knot); distance++) {
        for (int i = 0; i < 3; i++) {
          for (int j = 0; j < (distance == 0 ? i + 1 : 3); j++) {
            band[BandCholesky.at(3 * (knot + distance) + i, 3 * knot + j)] =
                normals[PER_KNOT * knot + BLOCK * distance + ELEMENT[i][j]];
          }
        }
      }
    }
    factor = new BandCholesky(band);
  }

  /** The block from the shards' summed normals, to which it adds the prior. */
  public static AttitudeBlock of(
      Chunks chunks, int chunk, double[] summed, List<KnotPrior> priors) {
    BitSet active = new BitSet();
    for (int knot = 0; knot < summed.length / PER_KNOT; knot++) {
      int at = PER_KNOT * knot;
      active.set(knot, summed[at] + summed[at + 3] + summed[at + 5] > 0);
    }
    addNormals(priors, active, summed);
    return new AttitudeBlock(chunks, chunk, summed, active, priors);
  }

  private static void addNormals(List<KnotPrior> priors, BitSet active, double[] normals) {
    for (KnotPrior prior : priors) {
      for (int knot = 0; knot < normals.length / PER_KNOT; knot++) {
        prior.forEachRow(active, knot, (first, row) -> addSquare(row, normals, PER_KNOT * first));
      }
    }
  }

  /** Adds a row's product with itself. The blocks are symmetric, so their upper halves suffice. */
  private static void addSquare(double[] row, double[] normals, int at) {
    for (int i = 0; i < row.length; i++) {
      for (int j = i; row[i] != 0 && j < row.length; j++) {
        if (i % 3 <= j % 3) {
          normals[at + PER_KNOT * (i / 3) + BLOCK * (j / 3 - i / 3) + ELEMENT[i % 3][j % 3]] +=
              row[i] * row[j];
        }
      }
    }
  }

  public double[] normals() {
    return normals;
  }

  /** The knots that a primary source's measurement depends on. The others are idle. */
  public BitSet active() {
    return active;
  }

  /** Adds the prior's right-hand side at x to a residual, and returns its share of Q. */
  public double addPrior(double[] x, double[] residual) {
    double squares = 0;
    for (KnotPrior prior : priors) {
      squares += prior.addResidual(active, x, residual, coreFrom, coreTo);
    }
    return squares;
  }

  /** Takes N_a x away from a residual. */
  public void subtractProduct(double[] x, double[] residual) {
    double[] n = normals;
    for (int knot = 0; knot < knots; knot++) {
      int i = 3 * knot;
      int at = PER_KNOT * knot;
      double x0 = x[i];
      double x1 = x[i + 1];
      double x2 = x[i + 2];
      double sum0 = n[at] * x0 + n[at + 1] * x1 + n[at + 2] * x2;
      double sum1 = n[at + 1] * x0 + n[at + 3] * x1 + n[at + 4] * x2;
      double sum2 = n[at + 2] * x0 + n[at + 4] * x1 + n[at + 5] * x2;
      for (int j = i + 3; j < Math.min(i + 3 * ORDER, 3 * knots); j += 3) {
        at += BLOCK;
        sum0 += n[at] * x[j] + n[at + 1] * x[j + 1] + n[at + 2] * x[j + 2];
        sum1 += n[at + 1] * x[j] + n[at + 3] * x[j + 1] + n[at + 4] * x[j + 2];
        sum2 += n[at + 2] * x[j] + n[at + 4] * x[j + 1] + n[at + 5] * x[j + 2];
        residual[j] -= n[at] * x0 + n[at + 1] * x1 + n[at + 2] * x2;
        residual[j + 1] -= n[at + 1] * x0 + n[at + 3] * x1 + n[at + 4] * x2;
        residual[j + 2] -= n[at + 2] * x0 + n[at + 4] * x1 + n[at + 5] * x2;
      }
      residual[i] -= sum0;
      residual[i + 1] -= sum1;
      residual[i + 2] -= sum2;
    }
  }

  /**
   * A band of inverse(N_a), with so many elements from each diagonal one on, without the overlap.
   */
  public double[] covariance(int width) {
    return factor.inverse(3 * coreFrom, 3 * coreTo, width);
  }

  /**
   * The unknowns of the chunk that the measurements determine, and not the priors P. An unknown
   * that they share counts in part: the sum is that of the diagonal of I - P inverse(N_a).
   */
  public double measuredUnknowns() {
    double[] prior = new double[normals.length];
    addNormals(priors, active, prior);
    int width = BandCholesky.WIDTH;
    double[] inverse = factor.inverse(3 * coreFrom, 3 * coreTo, width);
    double held = 0;
    for (int row = 0; row < 3 * (coreTo - coreFrom); row++) {
      int i = row % 3;
      for (int j = i; j < width; j++) {
        double element =
            prior[PER_KNOT * (coreFrom + row / 3) + BLOCK * (j / 3) + ELEMENT[i][j % 3]];
        held += (j == i ? 1 : 2) * element * inverse[width * row + j - i];
      }
    }
    return 3 * (coreTo - coreFrom) - held;
  }

  /** The unknowns of the chunk that the measurements may move. */
  public int unknowns() {
    int axes = priors.stream().mapToInt(KnotPrior::freeAxes).min().orElse(3);
    return axes * active.get(coreFrom, coreTo).cardinality();
  }

  /** Returns inverse(N_a) times a right-hand side, without the overlap. */
  public double[] solve(double[] rightHandSide) {
    return factor.solve(rightHandSide, 3 * coreFrom, 3 * coreTo);
  }

  /** Gives the chunk's vectors w~ = solve(N_a | rightHandSide), and sums the products with r~. */
  public CgVectors solve(
      CgVectors vectors, double[] rightHandSide, double[] residual, PassSums passSums) {
    passSums.add(PassSums.Sum.UNKNOWNS, unknowns());
    return vectors.withResult(residual, 3 * coreFrom, solve(rightHandSide), passSums);
  }

  /** See {@link BandCholesky#substitute}. */
  public void substitute(int row, double[][] rows, int at, int width) {
    factor.substitute(row, rows, at, width);
  }

  /** The unknowns of the chunk that have next to none of the weight of their knot. */
  public int unmeasured() {
    return (int)
        IntStream.range(3 * coreFrom, 3 * coreTo)
            .filter(
                row -> {
                  int at = PER_KNOT * (row / 3);
                  return factor.pivot(row)
                      < UNMEASURED * (normals[at] + normals[at + 3] + normals[at + 5]);
                })
            .count();
  }

  /**
   * Adds each row of the priors to a right-hand side, times a sign that follows from its knot and
   * its place there.
   */
  public void addPriorRows(IntBinaryOperator sign, double[] rightHandSide) {
    for (int knot = 0; knot < knots; knot++) {
      int[] place = {0};
      for (KnotPrior prior : priors) {
        prior.forEachRow(
            active,
            knot,
            (first, row) ->
                Sums.add(
                    Sums.scaled(row, sign.applyAsInt(first, place[0]++)),
                    0,
                    rightHandSide,
                    3 * first,
                    row.length));
      }
    }
  }

  /** The block of the same measurements under other priors. */
  public AttitudeBlock under(Chunks chunks, int chunk, List<KnotPrior> others) {
    double[] old = new double[normals.length];
    addNormals(priors, active, old);
    double[] changed = Sums.subtract(normals.clone(), old);
    addNormals(others, active, changed);
    return new AttitudeBlock(chunks, chunk, changed, active, others);
  }
}
