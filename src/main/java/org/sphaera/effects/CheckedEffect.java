package org.sphaera.effects;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.sphaera.astrometry.Utc;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.Scenario;

/** A plug-in's effect, whose slips are reported as its own before they can reach a solution. */
final class CheckedEffect implements Effect {
  private final String name;
  private final Effect effect;
  private final List<Parameter> parameters;
  private final int terms;

  CheckedEffect(EffectProvider provider, Scenario scenario, Interval span) {
    name = provider.name();
    try {
      effect = provider.effect(scenario, span);
      parameters = List.copyOf(effect.parameters());
      terms = effect.terms();
    } catch (RuntimeException | LinkageError e) {
      throw fault("failed (" + e + ")");
    }
    if (terms < 1 || parameters.isEmpty() || parameters.size() % terms != 0) {
      throw fault(
          "has %d parameters, which is no multiple of its %d terms"
              .formatted(parameters.size(), terms));
    } else if (parameters.stream().map(Parameter::name).distinct().count() < parameters.size()) {
      throw fault("has two parameters of one name");
    }
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    int count = measurements.count();
    Arrays.stream(out.shiftUas()).forEach(shift -> Arrays.fill(shift, 0, count, 0));
    try {
      effect.partials(measurements, out);
    } catch (RuntimeException | LinkageError e) {
      throw fault("failed for source %s (%s)".formatted(measurements.sourceId(), e));
    }
    for (int i = 0; i < count; i++) {
      int first = out.first()[i];
      boolean sound = first >= 0 && first < parameters.size() && first % terms == 0;
      for (double[] shift : out.shiftUas()) {
        sound &= Math.abs(shift[i]) < Effects.LARGEST_PARTIAL;
      }
      if (!sound) {
        throw fault(
            "gives source %s at %s a shift that is not finite, or a parameter that begins no cell"
                .formatted(measurements.sourceId(), Utc.format(measurements.time(i))));
      }
    }
  }

  private BadInputException fault(String what) {
    return new BadInputException(
        "the plug-in of effects.%s %s; mend its code, or the data that it reads"
            .formatted(name, what));
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public int terms() {
    return terms;
  }

  @Override
  public Map<String, String> cell(int parameter) {
    return effect.cell(parameter);
  }

  @Override
  public boolean smooth() {
    return effect.smooth();
  }

  @Override
  public boolean orthogonal() {
    return effect.orthogonal();
  }

  @Override
  public List<int[]> constraints() {
    return effect.constraints();
  }

  @Override
  public List<double[]> modes() {
    return effect.modes();
  }
}
