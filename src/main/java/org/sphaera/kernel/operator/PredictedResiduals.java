package org.sphaera.kernel.operator;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.problem.Shard;
import org.sphaera.kernel.source.GroupedEquations;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.kernel.source.SourceResiduals;
import org.sphaera.mission.Observations;

/**
 * The residuals of one source after another, from those of the base point and the instrument's
 * change since. This is all that a weight update needs, and it takes no astrometry. Its error is a
 * few parts in 1e4 of that change, and so vanishes as the solution converges.
 */
public final class PredictedResiduals implements SourceResiduals {
  private final float[] atBasePoint;
  private final CcdLoops loops;
  private final LinearModel model;
  private final Shard shard;

  private final double[] x;

  private final LinearShifts shifts;
  private double[] residual = new double[0];
  private int[] end = new int[0];
  private double[] east = residual;
  private double[] north = residual;
  private double[] parallaxFactor = residual;
  private double[] years = residual;
  private int runs;

  /**
   * {@code atBasePoint} has a residual for each measurement of the shard, uas, with the sources at
   * {@code x}.
   */
  public PredictedResiduals(
      LinearModel model,
      Shard shard,
      float[] atBasePoint,
      double[] x,
      DesignEquations.Instrument change) {
    this.x = x;
    this.model = model;
    this.shard = shard;
    this.atBasePoint = atBasePoint;
    loops = CcdLoops.of(model);
    shifts = new LinearShifts(loops, change);
  }

  @Override
  public double[] correction(int source) {
    return Arrays.copyOfRange(x, PARAMETERS * source, PARAMETERS * (source + 1));
  }

  /** Turns the loops to a source, and sets its residuals. */
  private void predict(int source) {
    loops.select(source);
    residual = loops.room(residual);
    shifts.of(source, shard.triads()[source], residual);
    for (int i = 0; i < loops.count; i++) {
      residual[i] = atBasePoint[loops.first + i] - residual[i];
    }
  }

  @Override
  public GroupedEquations of(int source, Observations observations) {
    predict(source);
    int first = loops.first;
    if (end.length < residual.length) {
      end = new int[residual.length];
      east = residual.clone();
      north = residual.clone();
      parallaxFactor = residual.clone();
      years = residual.clone();
    }
    runs = 0;
    Rows along = model.along();
    Rows across = model.across();
    int next = across.first()[source];
    for (int row = along.first()[source]; row < along.first()[source + 1]; row++) {
      for (;
          next < across.first()[source + 1] && across.index()[next] < along.index()[row];
          next++) {
        addRun(along, row, across.index()[next] - first);
        addRun(across, next, across.index()[next] - first + 1);
      }
      addRun(along, row, along.index()[row] - first);
    }
    return new GroupedEquations(
        new SourceBlock(runs, east, north, parallaxFactor, years), end, residual);
  }

  private void addRun(Rows rows, int row, int to) {
    if (to > (runs == 0 ? 0 : end[runs - 1])) {
      end[runs] = to;
      east[runs] = rows.east()[row];
      north[runs] = rows.north()[row];
      parallaxFactor[runs] = rows.parallaxFactor()[row];
      years[runs++] = rows.years()[row];
    }
  }
}
