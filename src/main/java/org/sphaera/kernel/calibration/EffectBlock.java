package org.sphaera.kernel.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Cholesky;
import org.sphaera.algebra.Sums;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.CgVectors;
import org.sphaera.kernel.PassSums;
import org.sphaera.kernel.coarse.CoarseBasis;
import org.sphaera.kernel.coarse.CoarseSpace;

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
   * to 2. This share keeps the effects' eigenvalues close to the attitude's own, 0.1 to 1. A second
   * level gathers those near 1, and the share is then twice as large.
   */
  private static final double DAMPING = 0.35;

  /** Keeps V'M V regular, if a mode has vanished into the others. */
  private static final double RIDGE = 1e-12;

  private final Effects effects;
  private final EffectMatrix matrix;
  private final CoarseBasis modes;

  /** M times each mode. */
  private final List<double[]> forces;

  private final Cholesky amongModes;
  private final MimickedFrames frames;
  private final double damping;

  /**
   * {@code ofFrames} are the sums for the {@link MimickedFrames}; {@code twoLevel} is false for the
   * paper's kernels and for SI.
   */
  public EffectBlock(
      Effects effects, double[] diagonal, Blocks couplings, Blocks ofFrames, boolean twoLevel) {
    this.effects = effects;
    damping = twoLevel ? 2 * DAMPING : DAMPING;
    matrix = new EffectMatrix(effects, diagonal, couplings);
    frames = new MimickedFrames(effects, matrix, ofFrames);
    List<double[]> columns = effects.modes().stream().map(this::admissible).toList();
    modes =
        new CoarseBasis(columns.size(), columns.stream().flatMapToDouble(Arrays::stream).toArray());
    forces = columns.stream().map(matrix::times).toList();
    amongModes =
        Cholesky.of(
            IntStream.range(0, columns.size())
                .mapToObj(j -> Arrays.copyOf(modes.project(forces.get(j), 0), j + 1))
                .toArray(double[][]::new),
            RIDGE);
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
    double[] along = amongModes.solve(modes.project(rightHandSide, 0));
    double[] update =
        Sums.scaled(modes.added(Arrays.copyOf(solution, size), Sums.scaled(along, -1)), damping);
    frames.correct(rightHandSide, update);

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

  /** The effects' part of the coarse level's matrix V, which only the modes have. */
  public CoarseBasis modes() {
    return modes;
  }

  /** The memory that it takes. */
  public long bytes() {
    return matrix.bytes() + frames.bytes() + 16L * modes.values().length;
  }

  /**
   * The function of the parameters that a number stands for: a parameter itself, or for the
   * complement of a mode's number, the weighted sum that measures this mode.
   */
  public double[] function(int number) {
    if (number < 0) {
      return forces.get(~number);
    }
    double[] unit = new double[effects.size()];
    unit[number] = 1;
    return unit;
  }

  /**
   * The {@link #function}s whose errors reach far: the globals that are determined, and the other
   * modes.
   */
  public int[] farReaching() {
    Set<Integer> ofGlobals =
        effects.globals().stream()
            .filter(i -> effects.shareInMode()[i] != 0)
            .map(i -> effects.modeOfParameter()[i])
            .collect(Collectors.toSet());
    return IntStream.concat(
            effects.globals().stream().mapToInt(i -> i).filter(matrix::determined),
            IntStream.range(0, forces.size())
                .filter(mode -> !ofGlobals.contains(mode))
                .map(mode -> ~mode))
        .toArray();
  }
}
