package org.sphaera.ingest;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Star;
import org.sphaera.effects.Circumstances;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Levels;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Examples;
import org.sphaera.error.Plural;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.simulation.MadeUpColumns;
import org.sphaera.simulation.Sky;

/** Checks a simulation's effects against what its stars will carry, before any is observed. */
record SimulatedColumns(Scenario scenario, Consumer<Consumer<Star>> stars) {
  /** The scenario with its levels; {@code notes} hears what was assumed. */
  Scenario resolve(Consumer<String> notes) {
    if (scenario.effects().isEmpty() && scenario.get(ColumnKeys.KEEP_COLUMNS).isEmpty()) {
      return scenario;
    }
    Levels levels = new Levels(scenario);
    Set<String> known = new LinkedHashSet<>(MadeUpColumns.NAMES);
    Examples colourless = new Examples();
    Sky sky = new Sky(scenario);
    stars.accept(
        star -> {
          known.addAll(star.columns().names());
          levels.add(sky.columns(star), star.id());
          if (Double.isNaN(star.columns().get(NamedValues.NU_EFF))) {
            colourless.add(star.id());
          }
        });
    for (EffectKeys keys : scenario.effects()) {
      EffectChoices.variables(scenario, keys)
          .filter(EffectChoices.columns(scenario)::contains)
          .filter(name -> !known.contains(name))
          .findFirst()
          .ifPresent(
              name -> {
                throw new BadInputException(
                    "effects.%s uses %s, which is no column of the catalogue and no series; correct it, or add it. A simulation has %s, %s"
                        .formatted(
                            keys.name(),
                            name,
                            String.join(", ", Circumstances.VARIABLES),
                            String.join(", ", known)));
              });
    }
    boolean usesColour =
        scenario.effects().stream()
            .flatMap(keys -> EffectChoices.variables(scenario, keys))
            .anyMatch(NamedValues.NU_EFF::equals);
    if (usesColour && colourless.count() > 0 && !scenario.get(Keys.CATALOGUE).isEmpty()) {
      notes.accept(
          Plural.format(
              "%,d star{s} {has|have} no colour (%s), and got one between sky.nu_eff_min and sky.nu_eff_max.",
              colourless.count(), colourless));
    }
    return levels.resolve(scenario);
  }
}
