package org.sphaera.table.write;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.ArrayList;
import java.util.List;

/** The YAML from which astropy learns a table's types and units, in ECSV and in Parquet. */
final class AstropyYaml {
  private AstropyYaml() {}

  static List<String> lines(List<Column> columns) {
    List<String> lines = new ArrayList<>(List.of("datatype:"));
    for (Column column : columns) {
      lines.add("- name: " + quoted(column.name()));
      lines.add("  datatype: " + datatype(column.type()));
      if (column.type().isArray()) {
        lines.add("  subtype: " + quoted(datatype(column.type().element()) + "[null]"));
      }
      if (!column.unit().isEmpty()) {
        lines.add("  unit: " + quoted(column.unit()));
      }
      if (!column.description().isEmpty()) {
        lines.add("  description: " + quoted(column.description()));
      }
      if (!column.ucd().isEmpty()) {
        lines.add("  meta: {ucd: " + quoted(column.ucd()) + "}");
      }
    }
    lines.add("meta: {RADESYS: %s, TIMESYS: %s}".formatted(Column.FRAME, Column.TIME_SCALE));
    return lines;
  }

  /** A JSON string is a YAML string too. */
  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  private static String datatype(Column.Type type) {
    return switch (type) {
      case ID, STRING, LONG_ARRAY, DOUBLE_ARRAY, BOOLEAN_ARRAY -> "string";
      case LONG -> "int64";
      case INT -> "int32";
      case DOUBLE -> "float64";
      case BOOLEAN -> "bool";
    };
  }
}
