package org.sphaera.kernel.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;

/**
 * The preconditioner of the calibration and global parameters: the inverse of their own matrix M,
 * but for the modes V, which are left to the {@link CoarseSpace}.
 *
 * <pre>  w = damping (inverse(M) - V inverse(V'M V) V') r</pre>
 */
public final class EffectBlock {
  /**
   * The share of the block's update that is suggested. The attitude is updated from the same
   * residuals, so full updates would overshoot wherever the two correlate, with eigenvalues of up
   * to 2. This share keeps the effects' eigenvalues close to the attitude's own, 0.1 to 1.
   */
  private static final double DAMPING = 0.35;

  /** Keeps V'M V regular, if a mode has vanished into the others. */
  private static final double RIDGE = 1e-12;

  private final Effects effects;
  private final EffectMatrix matrix;
  private final CoarseBasis modes;
  private final double[] amongModes;

  public EffectBlock(Effects effects, double[] diagonal, Couplings couplings) {
    this.effects = effects;
    matrix = new EffectMatrix(effects, diagonal, couplings);
    List<double[]> columns = effects.modes().stream().map(this::admissible).toList();
    int count = columns.size();
    modes = new CoarseBasis(count, columns.stream().flatMapToDouble(Arrays::stream).toArray());
    amongModes =
        columns.stream()
            .flatMapToDouble(mode -> Arrays.stream(modes.project(matrix.times(mode), 0)))
            .toArray();
    IntStream.range(0, count).forEach(j -> amongModes[(count + 1) * j] *= 1 + RIDGE);
  }

  /**
   * The nearest to a mode that leaves alone what is not measured and determined, and obeys the
   * constraints.
   */
  private double[] admissible(double[] mode) {
    double[] kept = new double[mode.length];
    Arrays.setAll(kept, i -> matrix.measured(i) && matrix.determined(i) ? mode[i] : 0);
    boolean obeys =
        effects.constraints().stream()
            .allMatch(set -> Arrays.stream(set).mapToDouble(i -> kept[i]).sum() == 0);
    return obeys ? kept : Arrays.copyOf(matrix.solve(matrix.times(kept)), kept.length);
  }

  public EffectMatrix matrix() {
    return matrix;
  }

  /** Gives the vectors a w~ that obeys the constraints, and sums the products with r~. */
  public CgVectors solve(
      CgVectors vectors, double[] rightHandSide, double[] residual, PassSums passSums) {
    int size = effects.size();
    double[] solution = matrix.solve(rightHandSide);
    double[] along =
        CoarseSpace.solve(
            amongModes, modes.columns(), modes.columns(), modes.project(rightHandSide, 0));
    double[] update =
        modes.added(Arrays.copyOf(solution, size), Arrays.stream(along).map(a -> -a).toArray());
    Arrays.setAll(update, i -> DAMPING * update[i]);

    // A constraint's own multiplier stays in r at the solution; left in, it would swamp rho.
    double[] multipliers = residual == rightHandSide ? solution : matrix.solve(residual);
    double[] constrained = residual.clone();
    int border = size;
    for (int[] set : effects.constraints()) {
      for (int i : set) {
        constrained[i] -= matrix.measured(i) ? multipliers[border] : 0;
      }
      passSums.add(PassSums.Sum.UNKNOWNS, matrix.determined(border++) ? -1 : 0);
    }
    passSums.add(
        PassSums.Sum.UNKNOWNS,
        (double)
            IntStream.range(0, size)
                .filter(i -> matrix.measured(i) && matrix.determined(i))
                .count());
    return vectors.withResult(constrained, 0, update, passSums);
  }

  /** The effects' part of the coarse space's matrix V. */
  public CoarseBasis basis(CoarseSpace space) {
    return new CoarseBasis(
        space.columns(), Arrays.copyOf(modes.values(), space.columns() * effects.size()));
  }

  /** The memory that it takes. */
  public long bytes() {
    return matrix.bytes() + 8L * modes.values().length;
  }
}
