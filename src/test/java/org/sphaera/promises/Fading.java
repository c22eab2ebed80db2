package org.sphaera.promises;

import java.util.List;
import org.sphaera.effects.Circumstances;
import org.sphaera.effects.Effect;
import org.sphaera.effects.EffectProvider;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.Scenario;

/** The plug-in of the released runs: a shift that fades along the CCDs. It must stay as it is. */
public final class Fading implements EffectProvider, Effect {
  @Override
  public String name() {
    return "fading";
  }

  @Override
  public Effect effect(Scenario scenario, Interval span) {
    return this;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("fading", "mas", 0, true));
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    double[] strip = measurements.variable("strip");
    for (int i = 0; i < measurements.count(); i++) {
      out.shiftUas()[0][i] = measurements.acrossScan(i) ? 0 : 1000 * (1 / strip[i] - 0.6);
    }
  }
}
