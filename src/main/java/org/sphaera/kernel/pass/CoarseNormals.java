package org.sphaera.kernel.pass;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.sphaera.algebra.BlockSums;
import org.sphaera.algebra.Blocks;
import org.sphaera.algebra.Small;
import org.sphaera.algebra.Sums;
import org.sphaera.astrometry.Triad;
import org.sphaera.effects.EffectRows;
import org.sphaera.kernel.attitude.KnotSet;
import org.sphaera.kernel.coarse.CellColumns;
import org.sphaera.kernel.coarse.CoarseLevel;
import org.sphaera.kernel.coarse.CoarseSpace;
import org.sphaera.kernel.coarse.SkyCells;
import org.sphaera.kernel.frame.FrameRotator;
import org.sphaera.kernel.prior.SourcePrior;
import org.sphaera.kernel.problem.Problem;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.mission.numeric.Columns;

/** Sums a shard's contribution to the {@link CoarseSpace}'s Y and G'W G. */
public final class CoarseNormals {
  /** For each mode, its column of Y in local knot order. */
  final double[][] ofModes;

  private final CoarseSpace space;
  private final SkyCells cells;
  private final SourceCoupling coupling;
  private final BlockSums columns = new BlockSums((knot, cell) -> CellColumns.BLOCK);
  private final BlockSums blocks;
  private final double[] corner;

  /** For each parameter, its mode and its share in it; the share is 0 if it has none. */
  private final int[] modeOf;

  private final double[] share;

  /** The modes' columns of G for the source at hand. */
  private final double[][] partials;

  public CoarseNormals(Problem problem, Shard shard, SkyCells cells) {
    this.cells = cells;
    space = problem.coarseSpace(cells);
    coupling = new SourceCoupling(problem.knots());
    blocks = new BlockSums(space::length);
    corner = new double[space.dense() * space.dense()];
    ofModes = new double[space.modes()][3 * shard.knots().capacity()];
    partials = new double[space.modes()][0];
    modeOf = problem.effects().modeOfParameter();
    share = problem.effects().shareInMode();
  }

  /** Adds a primary source here and to the band, whose sums serve both. */
  void add(DesignEquations equations, double[] band) {
    coupling.clear();
    AttitudeNormalSums.add(
        equations,
        band,
        space.cells() == 0
            ? (products, run) -> {}
            : (products, run) -> coupling.add(equations, run, products));
    // For each dense column, the force on the source's five parameters.
    DMatrixRMaj forces = new DMatrixRMaj(space.dense(), PARAMETERS);
    addModes(equations, forces);
    if (space.cells() == 0) {
      return;
    }
    Triad triad = equations.triad();
    int cell = cells.holding(triad.r());
    DMatrixRMaj z =
        Small.square(SkyCells.pattern(cells.centre(cell), triad, equations.holdsParallax()));
    coupling.addTo(columns, cell, z.data, triad);
    double[] normals = equations.source().normals(equations.weight);
    SourcePrior prior = equations.prior();
    if (prior != null) {
      Sums.add(prior.normals(), normals);
      addRotations(triad, Small.square(prior.normals()), forces);
    }
    blocks.add(cell, CoarseSpace.OWN, Small.between(z, Small.square(normals), z).data);
    if (space.dense() > 0) {
      blocks.add(CoarseSpace.DENSE, cell, Small.times(forces, z).data);
    }
  }

  private void addModes(DesignEquations equations, DMatrixRMaj forces) {
    int count = equations.observations().count;
    for (int mode = 0; mode < partials.length; mode++) {
      partials[mode] = partials[mode].length < count ? new double[2 * count] : partials[mode];
      Arrays.fill(partials[mode], 0, count, 0);
    }
    for (EffectRows.Term term : equations.effects().terms()) {
      double[] shift = term.shiftUas();
      for (int i = 0; i < count && partials.length > 0; i++) {
        int parameter = term.parameter(i);
        if (share[parameter] != 0) {
          partials[modeOf[parameter]][i] += share[parameter] * shift[i];
        }
      }
    }
    double[] force = new double[PARAMETERS];
    for (int j = 0; j < partials.length; j++) {
      new InstrumentSums(ofModes[j], new double[0]).addToAttitude(equations, partials[j]);
      corner[(space.dense() + 1) * j] +=
          equations.source().rightHandSide(equations.weight, partials[j], force);
      System.arraycopy(force, 0, forces.data, PARAMETERS * j, PARAMETERS);
      for (int k = 0; k < j; k++) {
        corner[space.dense() * j + k] +=
            Columns.weightedDot(equations.weight, partials[j], partials[k], count);
      }
    }
  }

  /** Of all that a source's equations hold, only an earlier catalogue resists the rotations. */
  private void addRotations(Triad triad, DMatrixRMaj prior, DMatrixRMaj forces) {
    DMatrixRMaj q = FrameRotator.pattern(triad);
    DMatrixRMaj force = Small.transposedTimes(q, prior);
    CommonOps_DDRM.insert(force, forces, space.modes(), 0);
    DMatrixRMaj among = Small.times(force, q);
    for (int j = 0; j < FrameRotator.SIZE; j++) {
      Sums.add(
          among.data,
          FrameRotator.SIZE * j,
          corner,
          space.dense() * (space.modes() + j) + space.modes(),
          FrameRotator.SIZE);
    }
  }

  /** The sums for E, once all sources are in. */
  Blocks blocks() {
    CoarseLevel.addRidge(space, corner);
    blocks.add(CoarseSpace.DENSE, CoarseSpace.DENSE, corner);
    return blocks.sums();
  }

  /** The cells' part of Y, at the knots that the local ones stand for. */
  CellColumns columns(KnotSet knots) {
    Blocks found = columns.sums();
    int[] global = knots.toArray();
    int count = found.pairs().length / 2;
    CellColumns unsorted =
        new CellColumns(new int[count], new int[count], new float[found.values().length]);
    for (int n = 0; n < count; n++) {
      unsorted.knots()[n] = global[found.pairs()[2 * n]];
      unsorted.cells()[n] = found.pairs()[2 * n + 1];
    }
    for (int i = 0; i < found.values().length; i++) {
      unsorted.values()[i] = (float) found.values()[i];
    }
    return CellColumns.sum(List.of(unsorted));
  }

  /**
   * Adds a source's part of L C c for some functions c'x, which tells how they feel the instrument.
   * They get the numbers of further cells, which have no place in E. A primary must just have been
   * added.
   *
   * @param functions c for each such cell, as five columns
   */
  void addFunctions(
      DesignEquations equations,
      DMatrixRMaj covariance,
      Map<Integer, DMatrixRMaj> functions,
      boolean primary) {
    if (!primary) {
      coupling.clear();
      AttitudeNormalSums.add(
          equations, new double[0], (products, run) -> coupling.add(equations, run, products));
    }
    functions.forEach(
        (number, c) -> {
          DMatrixRMaj z = Small.times(covariance, c);
          coupling.addTo(columns, space.cells() + number, z.data, equations.triad());
          if (space.frame()) {
            // The chunks leave the attitude's own turn out of a rotation's column.
            DMatrixRMaj forces = new DMatrixRMaj(space.dense(), PARAMETERS);
            Small.add(
                forces,
                space.modes(),
                0,
                -1,
                Small.between(
                    FrameRotator.pattern(equations.triad()),
                    Small.square(equations.source().normals(equations.weight)),
                    z));
            blocks.add(CoarseSpace.DENSE, space.cells() + number, forces.data);
          }
        });
  }
}
