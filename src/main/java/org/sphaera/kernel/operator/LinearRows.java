package org.sphaera.kernel.operator;

import static org.sphaera.kernel.operator.LinearModel.ACROSS;
import static org.sphaera.kernel.operator.LinearModel.PER_INTERVAL;
import static org.sphaera.kernel.operator.LinearModel.TURN;

import org.sphaera.kernel.operator.LinearModel.Rows;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.numeric.TimeSegments;

/** The {@link LinearModel}'s geometry with a row for each measurement, source after source. */
final class LinearRows {
  /** The runs of measurements in one knot interval; a run's cell is its first knot. */
  final TimeSegments intervals = new TimeSegments();

  /** How far through its interval each measurement is. */
  double[] fraction = new double[0];

  private final CcdLoops loops;
  private final LinearModel model;
  private int[] knot = new int[0];
  private double[] east = fraction;
  private double[] north = fraction;
  private double[] parallaxFactor = fraction;
  private double[] years = fraction;

  LinearRows(CcdLoops loops) {
    this.loops = loops;
    model = loops.model;
  }

  /** The rows of the source that the loops are at, valid until the next call. */
  SourceBlock of(int source) {
    fraction = loops.room(fraction);
    east = loops.room(east);
    north = loops.room(north);
    parallaxFactor = loops.room(parallaxFactor);
    years = loops.room(years);
    knot = knot.length < fraction.length ? new int[fraction.length] : knot;
    for (int n = 0; n < loops.transits; n++) {
      alongScan(model.along().first()[source] + n, loops.start[n], loops.start[n + 1]);
    }
    Rows across = model.across();
    for (int row = across.first()[source]; row < across.first()[source + 1]; row++) {
      int i = across.index()[row] - loops.first;
      knot[i] = across.knot()[row];
      fraction[i] = (model.position()[loops.first + i] - ACROSS) * (1.0 / PER_INTERVAL);
      east[i] = across.east()[row];
      north[i] = across.north()[row];
      parallaxFactor[i] = across.parallaxFactor()[row];
      years[i] = across.years()[row];
    }
    intervals.group(knot, loops.count);
    return new SourceBlock(loops.count, east, north, parallaxFactor, years);
  }

  /** An AC measurement among these gets nonsense here, and its own values afterwards. */
  private void alongScan(int row, int from, int to) {
    Rows along = model.along();
    float[] turn = model.turn();
    int i = from;
    do {
      // A position on a knot stays in the interval before it, whose knots the shard surely has.
      int interval = (model.position()[loops.first + i] - 1) / PER_INTERVAL;
      double fromMiddle = loops.position[i] - turn[TURN * row];
      knot[i] = along.knot()[row] + interval;
      fraction[i] = loops.position[i] - interval;
      east[i] = along.east()[row] + fromMiddle * turn[TURN * row + 1];
      north[i] = along.north()[row] + fromMiddle * turn[TURN * row + 2];
      parallaxFactor[i] = along.parallaxFactor()[row];
      years[i] = along.years()[row];
    } while (++i != to);
  }
}
