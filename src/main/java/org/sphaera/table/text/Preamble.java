package org.sphaera.table.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.file.Words;
import org.sphaera.table.format.AstropyHeader;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;
import org.sphaera.table.format.Rows;

/** What the comments above a text table say about its columns: ECSV's YAML, or VizieR's lines. */
final class Preamble {
  private static final Pattern VIZIER_COLUMN = Pattern.compile("(?s)#Column\\s++(\\S++)\\s++(.*)");
  private static final Pattern VIZIER_UCD = Pattern.compile("\\[ucd=([^\\]]{1,200})]");

  /** A statement such as "Equinox = B1950" or "epoch: 2016.0". */
  private static final Pattern KEYWORD =
      Pattern.compile(
          "(?i)[#,;\\s]*+(equinox|(?:ref(?:erence)?[_ ]?)?epoch|frame|radesys)\\s*[:=]\\s*['\"]?(\\w[\\w.]*\\w)['\"]?");

  private static final Pattern OLD_FRAME = Pattern.compile("\\b(B1950|B1900|FK4)\\b");

  private final String file;
  private final Map<String, String> parameters = new HashMap<>();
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
    } else if (!ecsv) {
      addProse(comment);
    }
    Limits.checkHeader(file, size + yaml.length());
  }

  /** Takes what a title or a free comment says of the frame and the epoch. */
  void addProse(String line) {
    String text = Words.shown(line, 1000);
    Matcher keyword = KEYWORD.matcher(text);
    while (keyword.lookingAt()) {
      parameters.put(Words.key(keyword.group(1)), keyword.group(2));
      keyword.region(keyword.end(), text.length());
    }
    Matcher old = OLD_FRAME.matcher(text);
    if (old.find()) {
      parameters.put(Rows.MENTIONED_FRAME, old.group());
    }
  }

  /** See {@link Rows#parameters}. */
  Map<String, String> parameters() {
    return ecsv ? astropy.parameters() : Map.copyOf(parameters);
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
