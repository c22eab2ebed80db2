package org.sphaera.table.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.table.format.AstropyHeader;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;

/** What the comments above a text table say about its columns: ECSV's YAML, or VizieR's lines. */
final class Preamble {
  private static final Pattern VIZIER_COLUMN = Pattern.compile("(?s)#Column\\s++(\\S++)\\s++(.*)");
  private static final Pattern VIZIER_UCD = Pattern.compile("\\[ucd=([^\\]]{1,200})]");

  private final String file;
  private final Map<String, Heading> declared = new HashMap<>();
  private final StringBuilder yaml = new StringBuilder();
  private AstropyHeader astropy = AstropyHeader.NONE;
  private boolean ecsv;
  private long size;

  Preamble(String file) {
    this.file = file;
  }

  /** Whether a comment is the one with which VizieR begins a table. */
  static boolean beginsTable(String comment) {
    return comment.startsWith("#Table\t");
  }

  boolean isEcsv() {
    return ecsv;
  }

  /** The ECSV header, once {@link #headings} has been asked. */
  AstropyHeader astropy() {
    return astropy;
  }

  void add(String comment) {
    Matcher column = VIZIER_COLUMN.matcher(comment);
    if (comment.startsWith("# %ECSV")) {
      ecsv = true;
    } else if (ecsv && !comment.startsWith("##") && astropy.equals(AstropyHeader.NONE)) {
      yaml.append(comment.replaceFirst("# ?", "")).append('\n');
    } else if (beginsTable(comment)) {
      declared.clear();
      size = 0;
    } else if (column.matches()) {
      Matcher ucd = VIZIER_UCD.matcher(column.group(2));
      size += comment.length();
      declared.put(
          column.group(1),
          Heading.described(column.group(1), null, column.group(2))
              .with(Heading.Fact.UCD, ucd.find() ? ucd.group(1) : null));
    }
    Limits.checkHeader(file, size + yaml.length());
  }

  /** The headings for a row of names, with what was declared about them. */
  List<Heading> headings(List<String> names) {
    if (!yaml.isEmpty()) {
      astropy = AstropyHeader.parse(file, yaml.toString());
      yaml.setLength(0);
    }
    return names.stream()
        .map(
            name ->
                astropy
                    .heading(name)
                    .orElseGet(() -> declared.getOrDefault(name, Heading.parse(name))))
        .toList();
  }
}
