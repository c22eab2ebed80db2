package org.sphaera.effects;

import java.util.Optional;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.Scenario;

/** A provider whose effect has keys of its own under {@code [fit]} and {@code [inject]}. */
interface KeyedProvider extends EffectProvider {
  /** An effect with the true departures of its parameters from nominal. */
  record Injection(Effect effect, double[] values) {}

  boolean fits(Scenario scenario);

  Optional<Injection> injection(Scenario scenario, Interval span);
}
