package org.sphaera.scenario;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;
import org.sphaera.file.SmallText;
import org.sphaera.file.remote.Uris;

/** Scenarios as TOML. */
public final class ScenarioFiles {
  /** The names of the ready-made scenarios. */
  public static final List<String> READY_MADE =
      List.of(
          "demo",
          "case-a0",
          "case-a1",
          "case-a2",
          "case-b",
          "outliers",
          "calibration",
          "gaia",
          "gaia-full",
          "gaia-edr3",
          "gaia-successor");

  /** It matters whether these were given; see {@link Goal}. */
  public static final List<Key<Double>> TOLERANCES =
      List.of(Keys.TOLERANCE, Keys.WEIGHTS_TOLERANCE);

  private static final TomlMapper TOML = new TomlMapper();

  private ScenarioFiles() {}

  /** Whether the argument means a ready-made scenario: a file of that name comes first. */
  public static boolean isReadyMade(String nameOrFile) {
    return !Files.isRegularFile(Uris.path(nameOrFile))
        && READY_MADE.contains(nameOrFile.toLowerCase(Locale.ROOT));
  }

  static Scenario load(String nameOrFile) {
    if (isReadyMade(nameOrFile)) {
      return parse(
          SmallText.resource("pipelines/" + nameOrFile.toLowerCase(Locale.ROOT) + ".toml"),
          nameOrFile);
    }
    Path file = Uris.path(nameOrFile);
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          "no scenario '%s'; give a TOML file, or one of %s"
              .formatted(nameOrFile, String.join(", ", READY_MADE)));
    }
    Scenario scenario = parse(SmallText.read(file), nameOrFile);
    if (!scenario.isGiven(Keys.NAME)) {
      scenario =
          scenario.with(
              Keys.NAME, String.valueOf(file.getFileName()).replaceAll("(?i)\\.toml$", ""));
    }
    return withAbsolutePaths(scenario, file.toAbsolutePath().resolveSibling(""));
  }

  /** The keys that name files. */
  public static List<Key<String>> fileKeys(Scenario scenario) {
    return Stream.concat(
            Stream.of(Keys.CATALOGUE, Keys.GAPS_FILE, Keys.PRIOR_CATALOGUE),
            scenario.series().stream().map(EffectKeys::series))
        .toList();
  }

  /** The scenario with the files that it names resolved against a folder. */
  public static Scenario withAbsolutePaths(Scenario scenario, Path folder) {
    Scenario result = scenario;
    for (Key<String> key : fileKeys(scenario)) {
      if (!scenario.get(key).isEmpty()) {
        Path file = Uris.path(scenario.get(key));
        result =
            result.with(
                key,
                (file.isAbsolute() ? file : folder.resolve(scenario.get(key)))
                    .toAbsolutePath()
                    .normalize()
                    .toString());
      }
    }
    return result;
  }

  /** Reads TOML text; {@code origin} names it in messages. */
  public static Scenario parse(String toml, String origin) {
    Map<String, JsonNode> values = read(toml, origin);
    Scenario scenario = Scenario.DEFAULTS;
    Stream<Key<?>> named =
        values.keySet().stream().flatMap(name -> EffectKeys.around(name).stream());
    for (Key<?> key : Stream.concat(Keys.all().stream(), named).distinct().toList()) {
      JsonNode value = values.get(key.name());
      if (value != null) {
        scenario = scenario.with(key.name(), value, origin + ": ");
      }
    }
    return scenario;
  }

  private static Map<String, JsonNode> read(String toml, String origin) {
    Map<String, JsonNode> values = new LinkedHashMap<>();
    try {
      flatten("", TOML.readTree(toml), values, origin + ": ");
    } catch (JsonProcessingException e) {
      int line = e.getLocation() == null ? 0 : e.getLocation().getLineNr();
      throw new BadInputException(
          "%s, line %d: not valid TOML (%s); write key = value, with text in quotes and a point for decimals"
              .formatted(origin, line, e.getOriginalMessage()),
          e);
    }
    return values;
  }

  /** Every key with its value, as TOML. A tolerance that was not given is a comment. */
  public static String toToml(Scenario scenario) {
    StringBuilder toml = new StringBuilder();
    String section = "";
    for (Key<?> key : scenario.keys()) {
      int dot = key.name().lastIndexOf('.');
      if (dot > 0 && !key.name().substring(0, dot).equals(section)) {
        section = key.name().substring(0, dot);
        toml.append("\n[").append(section).append("]\n");
      }
      toml.append(TOLERANCES.contains(key) && !scenario.isGiven(key) ? "# " : "")
          .append(key.name().substring(dot + 1))
          .append(" = ")
          .append(format(scenario.get(key)))
          .append('\n');
    }
    return toml.toString();
  }

  /** A value as TOML writes it. */
  public static String format(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(ScenarioFiles::format).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Enum<?> choice) {
      return '"' + Key.label(choice) + '"';
    } else if (value instanceof String text) {
      return TextNode.valueOf(text).toString();
    }
    return value.toString();
  }

  /** A value from the command line: TOML if it parses, else a bare word. */
  static JsonNode parseValue(String text) {
    try {
      return TOML.readTree("value = " + text.strip().replaceFirst("^(-?)\\.", "$10."))
          .path("value");
    } catch (JsonProcessingException e) {
      return TextNode.valueOf(text);
    }
  }

  private static void flatten(
      String prefix, JsonNode table, Map<String, JsonNode> values, String where) {
    for (Map.Entry<String, JsonNode> entry : table.properties()) {
      String name = prefix + entry.getKey();
      if (entry.getValue().isEmpty()
          && entry.getValue().isObject()
          && prefix.equalsIgnoreCase("effects.")) {
        // A bare table calls for a plug-in's effect.
        values.put(Scenario.find(name + ".fit", where).name(), BooleanNode.TRUE);
      } else if (entry.getValue().isObject()
          && !name.equalsIgnoreCase(ColumnKeys.PRIOR_COLUMNS.name())) {
        flatten(name + ".", entry.getValue(), values, where);
      } else if (values.put(Scenario.find(name, where).name(), entry.getValue()) != null) {
        throw new BadInputException(where + name + " is given twice; remove one");
      }
    }
  }
}
