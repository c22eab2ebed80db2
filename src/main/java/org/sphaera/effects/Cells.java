package org.sphaera.effects;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sphaera.effects.formula.Formula;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * The cells of a declared effect: one for each granule and each combination of the values of its
 * {@code per}. They are numbered with the granule as the slowest digit.
 *
 * @param levels the values of each name, rising; a field is 0 if preceding and 1 if following
 */
record Cells(Granules granules, List<String> per, List<int[]> levels) {
  /** The names of {@code per} that the focal plane gives values to. */
  static final List<String> OF_CCD = List.of("field", "row", "strip");

  static Cells of(Scenario scenario, EffectKeys keys, Interval span) {
    List<String> per = scenario.get(keys.per()).stream().distinct().toList();
    return new Cells(
        Granules.of(span, scenario.get(keys.granuleDays())),
        per,
        per.stream().map(name -> levels(scenario, name)).toList());
  }

  /** A column has no levels until the tables have been read, and one stands in for them. */
  private static int[] levels(Scenario scenario, String name) {
    return switch (name) {
      case "field" -> new int[] {0, 1};
      case "row" -> IntStream.rangeClosed(1, scenario.get(Keys.ROWS)).toArray();
      case "strip" -> IntStream.rangeClosed(1, scenario.get(Keys.STRIPS)).toArray();
      default -> {
        List<Integer> found = scenario.get(EffectKeys.levels(name));
        yield found.isEmpty()
            ? new int[1]
            : found.stream().mapToInt(v -> v).sorted().distinct().toArray();
      }
    };
  }

  int count() {
    return (int) wanted();
  }

  /** The count as a double, since it may be absurd. */
  double wanted() {
    return levels.stream()
        .mapToDouble(values -> values.length)
        .reduce(granules.count(), (a, b) -> a * b);
  }

  /** The cells of some measurements; -1 where a value of {@code per} is missing or no level. */
  int[] locate(Circumstances measurements, int[] some) {
    int[] cell = new int[some.length];
    for (int i = 0; i < cell.length && granules.count() > 1; i++) {
      cell[i] = granules.index(granules.elapsed(measurements.time(some[i])));
    }
    for (int n = 0; n < per.size(); n++) {
      int[] values = levels.get(n);
      double[] column = measurements.column(per.get(n));
      boolean field = per.get(n).equals("field");
      for (int i = 0; i < cell.length; i++) {
        double value = Formula.at(column, some[i]);
        int level = level(values, field ? (1 - value) / 2 : value);
        cell[i] = level < 0 || cell[i] < 0 ? -1 : cell[i] * values.length + level;
      }
    }
    return cell;
  }

  /** Negative for a value that is none of the levels. */
  private static int level(int[] values, double value) {
    // Most levels are consecutive.
    int guess = (int) (value - values[0]);
    if (guess >= 0 && guess < values.length && values[guess] == value) {
      return guess;
    }
    return value == (int) value ? Arrays.binarySearch(values, (int) value) : -1;
  }

  /** A cell's granule, from 0. */
  int granule(int cell) {
    return cell / (count() / granules.count());
  }

  /** A cell's value of one of the names. */
  int value(int cell, String name) {
    int rest = cell;
    int n = per.size() - 1;
    for (; !per.get(n).equals(name); n--) {
      rest /= levels.get(n).length;
    }
    return levels.get(n)[rest % levels.get(n).length];
  }

  /** See {@link Effect.Place#cell}. */
  Map<String, String> describe(int cell) {
    Map<String, String> labels = new LinkedHashMap<>();
    labels.put("granule", Integer.toString(granule(cell) + 1));
    for (String name : per) {
      int value = value(cell, name);
      labels.put(name, !name.equals("field") ? Integer.toString(value) : value == 0 ? "P" : "F");
    }
    return labels;
  }

  /** A number for a cell's values of the names that are not {@link #OF_CCD}. */
  int classOf(int cell) {
    int found = 0;
    for (int n = per.size() - 1, rest = cell; n >= 0; rest /= levels.get(n--).length) {
      found =
          OF_CCD.contains(per.get(n))
              ? found
              : found * levels.get(n).length + rest % levels.get(n).length;
    }
    return found;
  }
}
