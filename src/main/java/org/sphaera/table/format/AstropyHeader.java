package org.sphaera.table.format;

import java.io.StringReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.format.Heading.Fact;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * The YAML with which astropy describes a table: ECSV's header, which it also puts into FITS and
 * Parquet. The YAML is read as a tree of text, so its tags build no objects.
 */
public final class AstropyHeader {
  public static final AstropyHeader NONE = new AstropyHeader();

  /** The key of the objects, such as a SkyCoord or a Time, that were taken apart into columns. */
  private static final String OBJECTS = "__serialized_columns__";

  /** Each of YAML's marks may begin a node, which takes some 300 bytes. */
  private static final int MAX_MARKS = 100_000;

  private final Map<String, Heading> columns = new HashMap<>();
  private final Set<String> json = new HashSet<>();
  private final Map<String, String> parameters = new HashMap<>();

  private AstropyHeader() {}

  public static AstropyHeader parse(String file, String yaml) {
    if (yaml.chars().filter(c -> ",:[{\n".indexOf(c) >= 0 || c == '-').count() > MAX_MARKS) {
      throw new BadInputException(
          "%s: the ECSV header has more than the limit of %d items.".formatted(file, MAX_MARKS));
    }
    LoaderOptions limits = new LoaderOptions();
    limits.setCodePointLimit(Limits.HEADER);
    // Columns share their units by aliases, which cost nothing here: the tree is never expanded.
    limits.setMaxAliasesForCollections(Integer.MAX_VALUE);
    AstropyHeader header = new AstropyHeader();
    try {
      Map<String, Node> root = entries(new Yaml(limits).compose(new StringReader(yaml)));
      if (!(root.get("datatype") instanceof SequenceNode columns)) {
        throw new IllegalArgumentException("it lists no columns");
      }
      Limits.checkColumns(file, columns.getValue().size());
      columns.getValue().forEach(column -> header.addColumn(entries(column)));
      Map<String, Node> meta = entries(root.get("meta"));
      meta.forEach((key, value) -> header.parameters.put(Words.key(key), text(value)));
      entries(meta.get(OBJECTS)).forEach((name, node) -> header.addObject(name, entries(node)));
    } catch (RuntimeException e) {
      String detail = String.valueOf(e.getMessage()).replaceAll("\\s+", " ");
      throw new BadInputException(
          "%s: the ECSV header is damaged (%s). Export the table again.".formatted(file, detail),
          e);
    }
    return header;
  }

  /** The heading that the YAML declares for a column. */
  public Optional<Heading> heading(String name) {
    return Optional.ofNullable(columns.get(name));
  }

  /** Whether a column's cells are JSON, in which text has quotes of its own. */
  public boolean isJson(String name) {
    return json.contains(name);
  }

  /** See {@link Rows#parameters}. */
  public Map<String, String> parameters() {
    return parameters;
  }

  private void addColumn(Map<String, Node> column) {
    String name = text(column.get("name"));
    Map<String, Node> meta = entries(column.get("meta"));
    columns.putIfAbsent(
        name,
        Heading.described(name, text(column.get("unit")), text(column.get("description")))
            .with(Fact.UCD, text(meta.get("ucd")))
            .with(Fact.FRAME, text(meta.get("CoosysSystem")))
            .with(Fact.EQUINOX, text(meta.get("CoosysEquinox")))
            .with(Fact.EPOCH, text(meta.get("CoosysEpoch")))
            .with(Fact.TIME_SCALE, text(meta.get("TimesysTimescale")))
            .with(Fact.TIME_ORIGIN, text(meta.get("TimesysTimeorigin"))));
    if (text(column.get("subtype")).equals("json")) {
      json.add(name);
    }
  }

  private void addObject(String name, Map<String, Node> object) {
    if (text(object.get("__class__")).endsWith(".Time")) {
      columns.computeIfPresent(
          name,
          (key, time) ->
              time.withUnit(text(object.get("format")))
                  .with(Fact.TIME_SCALE, text(object.get("scale"))));
      columns.computeIfPresent(
          name + ".jd1",
          (key, time) -> time.withUnit("jd").with(Fact.TIME_SCALE, text(object.get("scale"))));
    }
    for (String part : object.keySet()) {
      columns.computeIfPresent(
          name + "." + part,
          (key, coordinate) ->
              coordinate
                  .with(Fact.FRAME, text(object.get("frame")))
                  .with(Fact.EQUINOX, text(object.get("equinox")))
                  .with(Fact.EPOCH, text(object.get("obstime"))));
    }
  }

  /** The entries of a mapping, or of an ordered one, which is a list of mappings. */
  private static Map<String, Node> entries(@Nullable Node node) {
    Map<String, Node> entries = new HashMap<>();
    List<Node> parts =
        node instanceof SequenceNode list ? list.getValue() : Stream.ofNullable(node).toList();
    for (Node part : parts) {
      if (part instanceof MappingNode mapping) {
        for (NodeTuple entry : mapping.getValue()) {
          if (entry.getKeyNode() instanceof ScalarNode key) {
            entries.put(key.getValue(), entry.getValueNode());
          }
        }
      }
    }
    return entries;
  }

  /** A scalar's text, or a single Time as a year such as J2016.0; empty for anything else. */
  private static String text(@Nullable Node node) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue().equals("null") ? "" : scalar.getValue();
    }
    Map<String, Node> time = entries(node);
    if (time.get("jd1") instanceof ScalarNode first && time.get("jd2") instanceof ScalarNode rest) {
      double date = Double.parseDouble(first.getValue()) + Double.parseDouble(rest.getValue());
      return "J" + (2000 + (date - 2_451_545) / 365.25);
    }
    return "";
  }
}
