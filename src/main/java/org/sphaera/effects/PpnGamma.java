package org.sphaera.effects;

import static org.sphaera.astrometry.Units.SUN_SCHWARZSCHILD_AU;
import static org.sphaera.astrometry.Units.UAS;

import java.util.List;
import org.sphaera.astrometry.Vec3;

/** The Sun deflects light by (1 + gamma) / 2 times what general relativity predicts. */
final class PpnGamma implements Effect {
  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("gamma", "", 1, true));
  }

  @Override
  public void partials(Measurement measurement, Partials out) {
    Vec3 fromSun = measurement.fromSun();
    double distance = fromSun.norm();
    double bending = SUN_SCHWARZSCHILD_AU / UAS / (distance * (distance + fromSun.z()));
    out.add(0, bending / 2 * measurement.project(fromSun.x(), fromSun.y()));
  }
}
