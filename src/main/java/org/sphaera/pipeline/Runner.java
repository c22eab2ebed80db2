package org.sphaera.pipeline;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;
import org.sphaera.file.SmallText;
import org.sphaera.pipeline.runner.RestAddress;

/**
 * Where pipelines run, as a file in {@code runner-configs/} says.
 *
 * @param type one of {@link #TYPES}
 * @param parallelism threads or task slots
 * @param address a cluster's REST endpoint: host:port, or an http or https URL with any path
 * @param beam further options for Beam, by name
 * @param flink further configuration for Flink's client or the embedded cluster
 */
@Api
public record Runner(
    String type,
    int parallelism,
    String address,
    Map<String, String> beam,
    Map<String, String> flink) {
  /** The kinds of runner, which are also the names of the ready-made files. */
  public static final List<String> TYPES = List.of("direct", "flink-local", "flink-cluster");

  private static final Set<String> KEYS =
      Set.of("runner", "parallelism", "address", "beam", "flink");

  /** Beam's direct runner on all processors. */
  public static Runner direct() {
    return load("direct");
  }

  /** The runner in a file, or the ready-made one of that name. */
  public static Runner load(String nameOrFile) {
    String name = nameOrFile.toLowerCase(Locale.ROOT);
    Path file = Path.of(nameOrFile);
    if (!Files.isRegularFile(file) && TYPES.contains(name)) {
      // An installation's own copy comes first, because users edit it.
      file = Path.of(System.getProperty("sphaera.home", ""), "runner-configs", name + ".toml");
      if (!Files.isRegularFile(file)) {
        return parse(SmallText.resource("runner-configs/" + name + ".toml"), name);
      }
    }
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          "no runner '%s'; give a TOML file, or one of %s"
              .formatted(nameOrFile, String.join(", ", TYPES)));
    }
    return parse(SmallText.read(file), file.toString());
  }

  /** This runner with another number of threads or task slots. */
  public Runner withParallelism(int count) {
    if (count < 1 || count > Short.MAX_VALUE) {
      throw new BadInputException(
          "the parallelism cannot be " + count + "; give 1 to " + Short.MAX_VALUE);
    }
    return new Runner(type, count, address, beam, flink);
  }

  /** An engine for this runner; close it after the last pipeline. */
  public Engine start() {
    if (!type.equals("direct")
        && Runner.class.getResource("/org/apache/beam/runners/flink/FlinkRunner.class") == null) {
      throw new BadInputException(
          "this installation has no Flink, which the Python package leaves out; set SPHAERA_HOME to a checkout or to the unpacked archive");
    }
    return switch (type) {
      case "direct" -> new DirectEngine(this);
      case "flink-local" -> new EmbeddedFlinkEngine(this);
      default -> new ClusterEngine(this);
    };
  }

  private static Runner parse(String toml, String origin) {
    Map<String, JsonNode> keys = new HashMap<>();
    try {
      new TomlMapper()
          .readTree(toml)
          .properties()
          .forEach(entry -> keys.put(entry.getKey().toLowerCase(Locale.ROOT), entry.getValue()));
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          origin + ": not valid TOML (" + e.getOriginalMessage() + "); write key = value", e);
    }
    Map<String, String> values = new HashMap<>();
    keys.forEach(
        (key, value) -> {
          if (!KEYS.contains(key)) {
            throw new BadInputException(
                origin
                    + ": unknown key '"
                    + key
                    + "'; use runner, parallelism, address, [beam] or [flink]");
          }
          values.put(key, value.asText());
        });
    String type = values.getOrDefault("runner", "").toLowerCase(Locale.ROOT);
    String address = values.getOrDefault("address", "").replaceFirst("^http://(?=[^/]*:\\d+$)", "");
    String parallelism = values.getOrDefault("parallelism", "0");
    if (!TYPES.contains(type)) {
      throw new BadInputException(origin + ": runner must be one of " + String.join(", ", TYPES));
    } else if (type.equals("flink-cluster") && RestAddress.parse(address).isEmpty()) {
      throw new BadInputException(origin + ": " + RestAddress.FORM);
    } else if (!parallelism.matches("\\d{1,5}")) {
      throw new BadInputException(
          origin + ": parallelism must be a whole number, or 0 for every processor");
    }
    int count = Integer.parseInt(parallelism);
    return new Runner(type, 1, address, table(keys, "beam"), table(keys, "flink"))
        .withParallelism(count > 0 ? count : Runtime.getRuntime().availableProcessors());
  }

  private static Map<String, String> table(Map<String, JsonNode> keys, String name) {
    Map<String, String> values = new HashMap<>();
    if (keys.containsKey(name)) {
      flatten("", keys.get(name), values);
    }
    return Map.copyOf(values);
  }

  private static void flatten(String prefix, JsonNode table, Map<String, String> values) {
    for (Map.Entry<String, JsonNode> entry : table.properties()) {
      if (entry.getValue().isObject()) {
        flatten(prefix + entry.getKey() + ".", entry.getValue(), values);
      } else {
        values.put(prefix + entry.getKey(), entry.getValue().asText());
      }
    }
  }
}
