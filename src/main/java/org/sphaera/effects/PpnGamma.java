package org.sphaera.effects;

import static org.sphaera.astrometry.Units.SUN_SCHWARZSCHILD_AU;
import static org.sphaera.astrometry.Units.UAS;

import java.util.List;
import java.util.Optional;
import org.sphaera.mission.Interval;
import org.sphaera.mission.numeric.VectorColumns;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The Sun deflects light by (1 + gamma) / 2 times what general relativity predicts. */
public final class PpnGamma implements Effect {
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

  @Override
  public boolean smooth() {
    return true;
  }

  @Override
  public boolean orthogonal() {
    return true;
  }

  /** See {@link EffectProvider}. */
  public static final class Provider implements KeyedProvider {
    @Override
    public String name() {
      return "gamma";
    }

    @Override
    public Effect effect(Scenario scenario, Interval span) {
      return new PpnGamma();
    }

    @Override
    public boolean fits(Scenario scenario) {
      return scenario.get(Keys.FIT_GAMMA);
    }

    @Override
    public Optional<Injection> injection(Scenario scenario, Interval span) {
      return Optional.of(scenario.get(Keys.INJECT_GAMMA))
          .filter(value -> value != 0)
          .map(value -> new Injection(new PpnGamma(), new double[] {value}));
    }
  }
}
