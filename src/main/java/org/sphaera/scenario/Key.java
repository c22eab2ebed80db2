package org.sphaera.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.sphaera.api.Api;

/**
 * One setting of a scenario.
 *
 * @param name with its section, such as {@code solver.scheme}
 * @param allowed the values that it takes, in words
 * @param parser turns a TOML value into the setting, or into nothing if it is not allowed
 */
@Api
public record Key<T>(
    String name,
    T fallback,
    String allowed,
    String help,
    Function<JsonNode, Optional<T>> parser,
    Role role) {

  /** How far a key's change reaches. */
  public enum Role {
    /** It describes the data or the model, and is fixed within a run. */
    MODEL,
    /** It may change between two solutions of a run. */
    SOLVER,
    /** It only says when to stop or what to report, so the same iteration goes on. */
    ENDING
  }

  Key(
      String name,
      T fallback,
      String allowed,
      String help,
      Function<JsonNode, Optional<T>> parser) {
    this(
        name,
        fallback,
        allowed,
        help,
        parser,
        name.matches("(solver|weights)\\..*") ? Role.SOLVER : Role.MODEL);
  }

  /** With another role than its section has. */
  Key<T> as(Role other) {
    return new Key<>(name, fallback, allowed, help, parser, other);
  }

  /** For a message. */
  public static String names(List<Key<?>> keys) {
    return keys.stream().map(Key::name).collect(Collectors.joining(", "));
  }

  /** What a user may call an effect, a series or a column. */
  static final String NAME = "[a-z][a-z0-9_]{0,59}";

  static Key<Double> number(String name, double fallback, double min, double max, String help) {
    return new Key<>(name, fallback, "a number " + range(min, max), help, n -> number(n, min, max));
  }

  static Key<Integer> integer(String name, int fallback, int min, int max, String help) {
    return new Key<>(
        name, fallback, "a whole number " + range(min, max), help, n -> integer(n, min, max));
  }

  static Key<Long> seed(String name, long fallback, String help) {
    return new Key<>(
        name,
        fallback,
        "a 64-bit whole number",
        help,
        node ->
            Optional.of(node)
                .filter(n -> n.isIntegralNumber() && n.canConvertToLong())
                .map(JsonNode::asLong));
  }

  static Key<Boolean> flag(String name, boolean fallback, String help) {
    return new Key<>(
        name,
        fallback,
        "true or false",
        help,
        node ->
            Optional.of(node.asText().toLowerCase(Locale.ROOT))
                .filter(List.of("true", "false")::contains)
                .map(Boolean::valueOf));
  }

  static Key<String> text(String name, String fallback, String help) {
    return new Key<>(
        name,
        fallback,
        "text",
        help,
        node -> Optional.of(node).filter(JsonNode::isValueNode).map(JsonNode::asText));
  }

  static <E extends Enum<E>> Key<E> choice(String name, E fallback, String help) {
    List<E> options = Arrays.asList(fallback.getDeclaringClass().getEnumConstants());
    return new Key<>(
        name,
        fallback,
        "one of " + options.stream().map(Key::label).collect(Collectors.joining(", ")),
        help,
        node ->
            options.stream()
                .filter(o -> label(o).equalsIgnoreCase(node.asText().strip().replace('_', '-')))
                .findFirst());
  }

  static Key<List<Double>> numbers(String name, double min, double max, String help) {
    return list(name, "numbers " + range(min, max), help, n -> number(n, min, max));
  }

  static Key<List<Integer>> integers(String name, int min, int max, String help) {
    return list(name, "whole numbers " + range(min, max), help, n -> integer(n, min, max));
  }

  static Key<List<String>> texts(String name, String help) {
    return list(
        name,
        "texts in quotes",
        help,
        n -> Optional.of(n).filter(JsonNode::isValueNode).map(JsonNode::asText));
  }

  static Key<List<String>> names(String name, String help) {
    return list(
        name,
        "names in quotes",
        help,
        n ->
            Optional.of(n.asText().strip().toLowerCase(Locale.ROOT))
                .filter(text -> text.matches(NAME)));
  }

  /** A key like this one, and equal to every other of that name. */
  Key<T> named(String other) {
    return new Key<>(other, fallback, allowed, help, parser);
  }

  /** How a choice is spelled in scenarios and on the command line. */
  public static String label(Enum<?> option) {
    return option.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The part of the name before the dot; empty for a key at the top of the file. */
  public String section() {
    return name.substring(0, Math.max(0, name.indexOf('.')));
  }

  private static <T> Key<List<T>> list(
      String name, String items, String help, Function<JsonNode, Optional<T>> item) {
    return new Key<>(
        name,
        List.of(),
        "a list of " + items,
        help,
        node -> {
          List<T> values = new ArrayList<>();
          // A table such as {ra = "MyRA"} stands for the list ["ra=MyRA"].
          Iterable<? extends JsonNode> elements =
              node.isArray()
                  ? node
                  : node.isObject()
                      ? node.properties().stream()
                          .map(
                              entry ->
                                  TextNode.valueOf(
                                      entry.getKey() + "=" + entry.getValue().asText()))
                          .toList()
                      : List.of(node);
          for (JsonNode element : elements) {
            Optional<T> value = item.apply(element);
            if (value.isEmpty()) {
              return Optional.empty();
            }
            values.add(value.get());
          }
          return Optional.of(List.copyOf(values));
        });
  }

  private static Optional<Double> number(JsonNode node, double min, double max) {
    return Optional.of(node)
        .filter(JsonNode::isNumber)
        .map(JsonNode::asDouble)
        .filter(value -> value >= min && value <= max);
  }

  private static Optional<Integer> integer(JsonNode node, int min, int max) {
    return number(node, min, max).filter(value -> value % 1 == 0).map(Double::intValue);
  }

  private static String range(double min, double max) {
    return "from " + plain(min) + " to " + plain(max);
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
