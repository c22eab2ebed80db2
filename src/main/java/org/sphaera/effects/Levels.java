package org.sphaera.effects;

import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Scenario;

/** Gathers the values that the columns of the effects' {@code per} take. */
public final class Levels {
  /** More values than this are not classes, but measurements or ids. */
  private static final int MOST = 10_000;

  private final Map<String, SortedSet<Integer>> found = new TreeMap<>();

  public Levels(Scenario scenario) {
    EffectChoices.cellColumns(scenario).forEach(name -> found.put(name, new TreeSet<>()));
  }

  public List<String> columns() {
    return List.copyOf(found.keySet());
  }

  /** A column's values so far, rising. */
  public List<Integer> of(String column) {
    return List.copyOf(found.getOrDefault(column, new TreeSet<>()));
  }

  /** Passes over a missing value, which an effect reports if it needs it. */
  public void add(String column, double value, String source) {
    SortedSet<Integer> values = found.get(column);
    if (values == null || Double.isNaN(value)) {
      return;
    } else if (value != Math.rint(value) || Math.abs(value) > 1e9) {
      throw new BadInputException(
          "a per names the column %s, which has %s for source %s; give it whole numbers of up to nine digits, or use it in a term"
              .formatted(column, value, source));
    } else if (values.add((int) value) && values.size() > MOST) {
      throw new BadInputException(
          "a per names the column %s, which has over %,d different values; put them into classes"
              .formatted(column, MOST));
    }
  }

  public void add(NamedValues row, String source) {
    found.keySet().forEach(column -> add(column, row.get(column), source));
  }

  /** The scenario with what was found. */
  public Scenario resolve(Scenario scenario) {
    Scenario resolved = scenario;
    for (String column : found.keySet()) {
      resolved = resolved.with(EffectKeys.levels(column), of(column));
    }
    return resolved;
  }

  /** The scenario with the levels of the run that was made from it. */
  public static Scenario taken(Scenario scenario, Scenario made) {
    Levels levels = new Levels(scenario);
    levels.found.forEach((column, values) -> values.addAll(made.get(EffectKeys.levels(column))));
    return levels.resolve(scenario);
  }
}
