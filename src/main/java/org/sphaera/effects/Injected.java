package org.sphaera.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * The effects that a simulation puts in, with the true departures of their parameters from nominal.
 */
public record Injected(Effects effects, double[] values) {
  public static Injected of(Scenario scenario, Interval span) {
    List<Effects.Member> members = new ArrayList<>();
    DoubleStream.Builder values = DoubleStream.builder();
    for (KeyedProvider provider : Plugins.keyed()) {
      provider
          .injection(scenario, span)
          .ifPresent(
              injection -> {
                members.add(new Effects.Member(provider.name(), injection.effect(), 0, false));
                Arrays.stream(injection.values()).forEach(values);
              });
    }
    for (EffectKeys keys : own(scenario)) {
      Effect effect = EffectChoices.own(scenario, keys, span);
      members.add(new Effects.Member(keys.name(), effect, 0, true));
      Arrays.stream(values(scenario, keys, effect)).forEach(values);
    }
    return new Injected(new Effects(members), values.build().toArray());
  }

  /** The user's effects that a scenario injects. */
  static List<EffectKeys> own(Scenario scenario) {
    return scenario.effects().stream()
        .filter(
            keys ->
                !scenario.get(keys.inject()).isEmpty() || !scenario.get(keys.injectRms()).isEmpty())
        .toList();
  }

  /** The values of one of those. Its draws depend on the seed and on its name alone. */
  static double[] values(Scenario scenario, EffectKeys keys, Effect effect) {
    int terms = effect.terms();
    double[] common = byTerm(scenario, keys.inject(), terms);
    double[] rms = byTerm(scenario, keys.injectRms(), terms);
    long seed = new SplittableRandom(scenario.get(Keys.SEED)).nextLong() + keys.name().hashCode();
    double[] values = random(effect, new SplittableRandom(seed).split(), term -> rms[term]);
    Arrays.setAll(values, i -> values[i] + common[i % terms]);
    return values;
  }

  private static double[] byTerm(Scenario scenario, Key<List<Double>> key, int terms) {
    List<Double> given = scenario.get(key);
    if (!given.isEmpty() && given.size() != terms) {
      throw new BadInputException(
          "%s has %d values for %d terms; give one for each, and 0 where there is none"
              .formatted(key.name(), given.size(), terms));
    }
    return given.isEmpty() ? new double[terms] : given.stream().mapToDouble(v -> v).toArray();
  }

  /** Random values that obey the constraints, so that the solver can recover them as they are. */
  static double[] random(Effect effect, SplittableRandom random, IntToDoubleFunction rmsOfTerm) {
    int terms = effect.terms();
    return constrained(
        effect,
        IntStream.range(0, effect.parameters().size())
            .mapToDouble(i -> random.nextGaussian() * rmsOfTerm.applyAsDouble(i % terms))
            .toArray());
  }

  /** Takes out of the values, in place, what is a turn of the satellite. */
  static double[] constrained(Effect effect, double[] values) {
    for (int[] set : effect.constraints()) {
      double mean = Arrays.stream(set).mapToDouble(i -> values[i]).average().orElse(0);
      Arrays.stream(set).forEach(i -> values[i] -= mean);
    }
    return values;
  }
}
