package org.sphaera.study;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sphaera.driver.Study.Variation;
import org.sphaera.error.BadInputException;
import org.sphaera.scenario.Key;
import org.sphaera.scenario.Scenario;

/** Variations as users write and read them. */
public final class VariationText {
  private VariationText() {}

  /** Reads {@code KEY=V1,V2,...}. Commas within brackets or double quotes belong to a value. */
  public static Variation parse(String assignment) {
    String[] sides = assignment.split("=", 2);
    if (sides.length < 2) {
      throw new BadInputException(
          "--vary " + assignment + " has no values; write KEY=V1,V2,... without spaces");
    }
    List<String> values = new ArrayList<>();
    String rest = sides[1];
    while (true) {
      rest = rest.stripLeading();
      int end = rest.indexOf(',', enclosedLength(rest, assignment));
      String value = (end < 0 ? rest : rest.substring(0, end)).strip();
      if (value.isEmpty()) {
        throw new BadInputException(
            "--vary %s has an empty value; remove the stray comma, or write \"\" for no file and [] for an empty list"
                .formatted(assignment));
      }
      values.add(value);
      if (end < 0) {
        return of(sides[0], values);
      }
      rest = rest.substring(end + 1);
    }
  }

  /** A key's name with values as {@code --set} takes them. Each must be allowed, and none twice. */
  public static Variation of(String name, List<String> texts) {
    if (texts.isEmpty()) {
      throw new BadInputException(name + " is varied over no values; give at least one");
    }
    Key<?> key = Scenario.key(name);
    Set<Object> values = new LinkedHashSet<>();
    for (String text : texts) {
      if (!values.add(Scenario.DEFAULTS.with(name, text).get(key))) {
        throw new BadInputException(
            "%s has the value %s twice; remove one, and use --repeat for other noise"
                .formatted(key.name(), text));
      }
    }
    return new Variation(key, List.copyOf(values));
  }

  /** A value without quotes or needless digits. */
  public static String label(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(VariationText::label).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Double number) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    } else if (value instanceof Enum<?> choice) {
      return Key.label(choice);
    }
    return value.equals("") ? "\"\"" : value.toString();
  }

  /** The values at these places, each with its key. */
  public static String describe(List<Variation> variations, List<Integer> places) {
    return IntStream.range(0, variations.size())
        .mapToObj(
            i -> variations.get(i).key().name() + "=" + variations.get(i).label(places.get(i)))
        .collect(Collectors.joining(", "));
  }

  /**
   * The length of the list or the quotation that a text begins with; 0 if it begins with neither.
   */
  private static int enclosedLength(String text, String assignment) {
    if (!text.startsWith("[") && !text.startsWith("\"")) {
      return 0;
    }
    char closing = text.startsWith("[") ? ']' : '"';
    int at = text.indexOf(closing, 1);
    if (at < 0) {
      throw new BadInputException(
          "--vary %s lacks a closing %c; put the whole of KEY=V1,V2 in single quotes"
              .formatted(assignment, closing));
    }
    return at + 1;
  }
}
