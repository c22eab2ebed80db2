package org.sphaera.table.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.error.BadInputException;
import org.sphaera.table.Heading;
import uk.ac.starlink.ecsv.EcsvColumn;
import uk.ac.starlink.ecsv.EcsvFormatException;
import uk.ac.starlink.ecsv.SnakeYamlParser;

/** What the comments above a text table say about its columns: ECSV's YAML, or VizieR's lines. */
final class Preamble {
  private static final Pattern VIZIER_COLUMN = Pattern.compile("#Column\\s+(\\S+)\\s+(.*)");

  private final Path file;
  private final Map<String, Heading> declared = new HashMap<>();
  private final List<String> yaml = new ArrayList<>();
  private boolean ecsv;

  Preamble(Path file) {
    this.file = file;
  }

  /** Whether a comment is the one with which VizieR begins a table. */
  static boolean beginsTable(String comment) {
    return comment.startsWith("#Table\t");
  }

  boolean isEcsv() {
    return ecsv;
  }

  void add(String comment) {
    Matcher column = VIZIER_COLUMN.matcher(comment);
    if (comment.startsWith("# %ECSV")) {
      ecsv = true;
    } else if (ecsv && !comment.startsWith("##")) {
      yaml.add(comment.replaceFirst("# ?", ""));
    } else if (beginsTable(comment)) {
      declared.clear();
    } else if (column.matches()) {
      declared.put(
          column.group(1), Heading.described(column.group(1), null, column.group(2), null));
    }
  }

  /** The headings for a row of names, with what was declared about them. */
  List<Heading> headings(List<String> names) {
    if (!yaml.isEmpty()) {
      parseYaml();
    }
    return names.stream().map(name -> declared.getOrDefault(name, Heading.parse(name))).toList();
  }

  private void parseYaml() {
    try {
      for (EcsvColumn<?> column :
          new SnakeYamlParser().parseMeta(yaml.toArray(String[]::new)).getColumns()) {
        Object epoch = column.getMeta() == null ? null : column.getMeta().get("CoosysEpoch");
        declared.putIfAbsent(
            column.getName(),
            Heading.described(column.getName(), column.getUnit(), column.getDescription(), epoch));
      }
      yaml.clear();
    } catch (EcsvFormatException | RuntimeException e) {
      throw new BadInputException(
          file + ": the ECSV header is damaged (" + e.getMessage() + ").", e);
    }
  }
}
