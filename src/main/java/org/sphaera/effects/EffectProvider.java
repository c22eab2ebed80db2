package org.sphaera.effects;

import org.sphaera.api.Api;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.Scenario;

/**
 * Makes an effect known by a name. Providers are found by {@link java.util.ServiceLoader}, and a
 * scenario's table {@code [effects.NAME]} then fits or injects the effect; see docs/plug-ins.md.
 */
@Api
public interface EffectProvider {
  /** In small letters, digits and underscores. */
  String name();

  /** The effect for a mission over a span. The same arguments must give the same effect. */
  Effect effect(Scenario scenario, Interval span);
}
