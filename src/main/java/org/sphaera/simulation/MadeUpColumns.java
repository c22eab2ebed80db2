package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.DEG;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.astrometry.Source;
import org.sphaera.effects.Circumstances;
import org.sphaera.effects.EffectChoices;
import org.sphaera.mission.Observations;
import org.sphaera.mission.numeric.Trigonometry;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * The circumstances that Gaia's calibration depends on, under the archive's names. They have the
 * real ones' ranges, and no physics of the CCDs behind them.
 */
public final class MadeUpColumns {
  /** These depend on the magnitude alone. */
  private static final List<String> OF_SOURCE = List.of("g_class", "gates");

  private static final List<String> OF_MEASUREMENT =
      List.of("ac_rate", "mu", "source_dist_to_last_ci", "sub_pixel_coord");

  public static final List<String> NAMES =
      Stream.concat(OF_SOURCE.stream(), OF_MEASUREMENT.stream()).toList();

  private final long seed;
  private final double halfBasicAngle;
  private final List<String> wanted;

  /** Only those are made that the scenario names. */
  MadeUpColumns(Scenario scenario) {
    seed = scenario.noiseSeed();
    halfBasicAngle = scenario.get(Keys.BASIC_ANGLE_DEG) * DEG / 2;
    wanted = EffectChoices.columns(scenario);
  }

  /** A catalogue's own columns, with those that it lacks. */
  NamedValues ofSource(NamedValues given, double magnitude) {
    // The windows shrink at G = 13 and 16. Brighter than 12, each 0.75 mag shortens the exposure by
    // a gate.
    double window = magnitude < 13 ? 0 : magnitude < 16 ? 1 : 2;
    double gate = Math.max(0, Math.min(7, Math.ceil((12 - magnitude) / 0.75)));
    return given
        .with("g_class", wanted.contains("g_class") ? window : Double.NaN)
        .with("gates", wanted.contains("gates") ? gate : Double.NaN);
  }

  /**
   * Gives a source's measurements their columns. Values are floats, which are stored in half the
   * room.
   */
  void add(Source source, Observations observations, Supplier<Circumstances> circumstances) {
    observations.columns.clear();
    for (String name : OF_MEASUREMENT) {
      if (wanted.contains(name) && !source.columns().names().contains(name)) {
        IntToDoubleFunction value =
            values(name, Draws.CIRCUMSTANCES.of(seed, name + source.id()), circumstances.get());
        double[] column = observations.column(name);
        for (int i = 0; i < observations.count; i++) {
          column[i] = (float) value.applyAsDouble(i);
        }
      }
    }
  }

  private IntToDoubleFunction values(
      String name, SplittableRandom random, Circumstances measurements) {
    double[] base =
        measurements.variable(
            name.equals("mu") ? "across" : name.equals("ac_rate") ? "spin_phase" : "g_mag");
    double[] field = measurements.variable("field");
    return switch (name) {
      // The images drift across scan as the spin axis precesses, each field at its own phase.
      case "ac_rate" -> i -> Trigonometry.sin(base[i] + field[i] * halfBasicAngle);
      case "mu" -> i -> 996.5 + 982.5 * base[i];
      case "source_dist_to_last_ci" -> i -> random.nextDouble(2000);
      default -> i -> random.nextDouble();
    };
  }
}
