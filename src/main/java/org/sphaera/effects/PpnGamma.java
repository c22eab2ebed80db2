package org.sphaera.effects;

import static org.sphaera.astrometry.Units.SUN_SCHWARZSCHILD_AU;
import static org.sphaera.astrometry.Units.UAS;

import java.util.List;
import org.sphaera.mission.numeric.VectorColumns;

/** The Sun deflects light by (1 + gamma) / 2 times what general relativity predicts. */
final class PpnGamma implements Effect {
  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("gamma", "", 1, true));
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    VectorColumns sun = measurements.fromSun();
    double[] shift = out.shiftUas()[0];
    for (int i = 0; i < measurements.count(); i++) {
      double squared = sun.x[i] * sun.x[i] + sun.y[i] * sun.y[i] + sun.z[i] * sun.z[i];
      double bending = SUN_SCHWARZSCHILD_AU / UAS / (squared + Math.sqrt(squared) * sun.z[i]);
      shift[i] = bending / 2 * measurements.project(i, sun.x[i], sun.y[i]);
    }
  }
}
