package org.sphaera.effects;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.ColumnKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.FrameKeys;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The effects that a scenario fits, and what they need of its tables. */
public final class EffectChoices {
  private EffectChoices() {}

  /** The built-in effects, and then the user's by name. A plug-in that is not loaded is refused. */
  public static Effects fitted(Scenario scenario, Interval span) {
    return fitted(
        scenario,
        span,
        name -> {
          throw Plugins.missing(name);
        });
  }

  /** Likewise, with a stand-in for each plug-in that is not loaded. */
  public static Effects fitted(Scenario scenario, Interval span, Function<String, Effect> standIn) {
    List<Effects.Member> members = new ArrayList<>();
    for (KeyedProvider provider : Plugins.keyed()) {
      if (provider.fits(scenario)) {
        members.add(new Effects.Member(provider.name(), provider.effect(scenario, span), 0, false));
      }
    }
    for (EffectKeys keys : ownFitted(scenario)) {
      boolean absent = scenario.get(keys.terms()).isEmpty() && Plugins.find(keys.name()).isEmpty();
      members.add(
          new Effects.Member(
              keys.name(),
              absent ? standIn.apply(keys.name()) : own(scenario, keys, span),
              scenario.get(keys.prior()),
              true));
    }
    return new Effects(members);
  }

  /** The user's effects that are fitted. */
  public static List<EffectKeys> ownFitted(Scenario scenario) {
    return scenario.effects().stream().filter(keys -> scenario.get(keys.fit())).toList();
  }

  /** Those among some effects that come from plug-ins, as a run remembers them. */
  public static List<AbsentEffect> remembered(Effects effects) {
    return effects.members().stream()
        .filter(member -> member.own() && !(member.effect() instanceof DeclaredEffect))
        .map(AbsentEffect::of)
        .toList();
  }

  static Effect own(Scenario scenario, EffectKeys keys, Interval span) {
    return scenario.get(keys.terms()).isEmpty()
        ? new CheckedEffect(
            Plugins.find(keys.name()).orElseThrow(() -> Plugins.missing(keys.name())),
            scenario,
            span)
        : new DeclaredEffect(scenario, keys, span);
  }

  /** Whether the parameters of one of the user's effects mean the same in two scenarios. */
  public static boolean alike(Scenario first, Scenario second, EffectKeys keys) {
    Stream<Key<?>> levels = first.get(keys.per()).stream().map(EffectKeys::levels);
    return Stream.concat(keys.shape().stream(), levels)
        .allMatch(key -> first.get(key).equals(second.get(key)));
  }

  /** The variables that an effect's terms and its {@code per} name. */
  public static Stream<String> variables(Scenario scenario, EffectKeys keys) {
    return Stream.concat(
        DeclaredEffect.parse(scenario, keys).stream().flatMap(term -> term.variables().stream()),
        scenario.get(keys.per()).stream());
  }

  /** The further columns that a run keeps, if its tables have them. */
  public static List<String> columns(Scenario scenario) {
    return Stream.concat(
            scenario.effects().stream().flatMap(keys -> variables(scenario, keys)),
            scenario.get(ColumnKeys.KEEP_COLUMNS).stream())
        .filter(
            name -> !Circumstances.VARIABLES.contains(name) && !scenario.series().contains(name))
        .distinct()
        .sorted()
        .toList();
  }

  /** The columns whose values make cells, and must be known before the parameters are. */
  public static List<String> cellColumns(Scenario scenario) {
    return scenario.effects().stream()
        .flatMap(keys -> scenario.get(keys.per()).stream())
        .filter(name -> !Cells.OF_CCD.contains(name))
        .distinct()
        .sorted()
        .toList();
  }

  /** Whether a fitted effect relies on the layout of the focal plane. */
  public static boolean needsFocalPlane(Scenario scenario) {
    return scenario.get(Keys.FIT_CALIBRATION)
        || ownFitted(scenario).stream()
            .anyMatch(
                keys ->
                    scenario.get(keys.per()).contains("row")
                        || scenario.get(keys.per()).contains("strip")
                        || variables(scenario, keys).anyMatch("across"::equals));
  }

  /** Refuses names that cannot mean what the user wants. */
  public static void checkNames(Scenario scenario) {
    for (String name : scenario.series()) {
      if (Circumstances.VARIABLES.contains(name) || name.equals("pi")) {
        throw new BadInputException(
            "series.%s has the name of a built-in variable; call it otherwise".formatted(name));
      }
    }
    for (EffectKeys keys : scenario.effects()) {
      if (scenario.get(keys.terms()).isEmpty()
          && !scenario
              .differences(
                  scenario
                      .without(keys.per())
                      .without(keys.granuleDays())
                      .without(keys.direction()))
              .isEmpty()) {
        throw new BadInputException(
            "effects.%s has a per, granule_days or direction, but no terms; add them, as in terms = [\"nu_eff - 1.43\"]"
                .formatted(keys.name()));
      }
      for (String name : scenario.get(keys.per())) {
        if (!Cells.OF_CCD.contains(name) && !columns(scenario).contains(name)) {
          throw new BadInputException(
              "effects.%s.per cannot have %s; give field, row, strip, or a column of whole numbers. For a range, write a term such as \"%2$s < 1\""
                  .formatted(keys.name(), name));
        }
      }
    }
  }

  /** Refuses, with the reason, a choice of unknowns that the data can hardly tell apart. */
  public static void checkDetermined(Scenario scenario) {
    if (scenario.get(Keys.FIT_COS).contains(1)
        && !scenario.get(Keys.ALLOW_DEGENERATE)
        && !scenario.get(FrameKeys.ZERO_PARALLAX)) {
      throw new BadInputException(
          "fit.basic_angle_cos includes C_1, which is degenerate with the parallax zero point: a"
              + " basic angle that varies as cos(Omega) moves the images just as a shift of all"
              + " parallaxes does. Only the eccentricity of the orbit tells them apart. Remove 1"
              + " from the list, hold the quasars with frame.zero_parallax = true, or set fit.allow_degenerate = true and expect"
              + " a large common error in the parallaxes (docs/effects.md)");
    }
  }
}
