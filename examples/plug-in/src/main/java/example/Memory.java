package example;

import java.util.List;
import org.sphaera.effects.Circumstances;
import org.sphaera.effects.Effect;
import org.sphaera.effects.EffectProvider;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.Scenario;

/** A shift that fades with the time since the same star's last transit. */
public final class Memory implements EffectProvider, Effect {
  private static final double NS_PER_DAY = 86_400e9;

  @Override
  public String name() {
    return "memory";
  }

  @Override
  public Effect effect(Scenario scenario, Interval span) {
    return this;
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("memory", "mas", 0, true));
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    double[] strip = measurements.variable("strip");
    double days = Double.POSITIVE_INFINITY;
    for (int i = 0; i < measurements.count(); i++) {
      if (i > 0 && strip[i] < strip[i - 1]) {
        days = (measurements.time(i) - measurements.time(i - 1)) / NS_PER_DAY;
      }
      out.shiftUas()[0][i] = measurements.acrossScan(i) ? 0 : 1000 * StrictMath.exp(-days / 10);
    }
  }
}
