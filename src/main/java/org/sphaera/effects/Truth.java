package org.sphaera.effects;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * What a simulation has put in, in terms of the effects that a run fits. A later cycle may fit
 * others than were injected, and those have no true values.
 *
 * @param simulation null if it is not known
 */
public record Truth(@Nullable Scenario simulation, Scenario fitted, Interval span) {
  /** Each parameter's true departure from nominal, or NaN. */
  public double[] of(Effects effects) {
    return effects.members().stream()
        .map(member -> member.own() ? ofOwn(member) : ofKeyed(member))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private double[] ofKeyed(Effects.Member member) {
    Scenario origin = simulation == null ? fitted : simulation;
    Interval simulated = simulation == null ? span : Mission.span(simulation);
    Map<String, Double> injected = new HashMap<>();
    Plugins.keyed().stream()
        .filter(provider -> provider.name().equals(member.name()))
        .flatMap(provider -> provider.injection(origin, simulated).stream())
        .forEach(
            injection -> {
              List<Effect.Parameter> parameters = injection.effect().parameters();
              IntStream.range(0, parameters.size())
                  .forEach(i -> injected.put(parameters.get(i).name(), injection.values()[i]));
            });
    boolean sameGranules =
        simulation != null
            && Granules.of(simulated, origin.get(Keys.GRANULE_DAYS))
                .equals(Granules.of(span, fitted.get(Keys.GRANULE_DAYS)));
    return member.effect().parameters().stream()
        .mapToDouble(
            parameter ->
                parameter.global() || sameGranules || injected.isEmpty()
                    ? injected.getOrDefault(parameter.name(), 0.0)
                    : Double.NaN)
        .toArray();
  }

  private double[] ofOwn(Effects.Member member) {
    EffectKeys keys = new EffectKeys(member.name());
    Effect effect = member.effect();
    double[] values = new double[effect.parameters().size()];
    if (simulation != null
        && Mission.span(simulation).equals(span)
        && !(effect instanceof AbsentEffect)) {
      List<EffectKeys> injected = Injected.own(simulation);
      if (injected.contains(keys) && EffectChoices.alike(simulation, fitted, keys)) {
        return Injected.constrained(effect, Injected.values(simulation, keys, effect));
      } else if (keyedAreFitted(simulation)
          && injected.stream()
              .allMatch(
                  other ->
                      fitted.get(other.fit()) && EffectChoices.alike(simulation, fitted, other))) {
        // All that was put in has its own place in the model, and leaves nothing for this effect.
        return values;
      }
    }
    Arrays.fill(values, Double.NaN);
    return values;
  }

  private boolean keyedAreFitted(Scenario origin) {
    return Plugins.keyed().stream()
        .allMatch(provider -> provider.fits(fitted) || provider.injection(origin, span).isEmpty());
  }
}
