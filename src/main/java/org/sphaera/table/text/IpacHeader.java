package org.sphaera.table.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.file.Words;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;

/**
 * The header of an IPAC table: keywords after a backslash, and then up to four lines between bars
 * with the names, the types, the units and the marks for missing values.
 */
final class IpacHeader {
  private static final Pattern KEYWORD =
      Pattern.compile("(?s)\\\\(\\w++)\\s*=\\s*['\"]?([^'\"]*).*");
  private static final Pattern TYPE =
      Pattern.compile(
          "(?i)[-\\s]*(c|i|l|d|r|f|char|int(eger)?|long|double|doub|real|float|date)[-\\s]*");

  private IpacHeader() {}

  /** Whether a text is such a table. Unlike Markdown's, its rows have no bars. */
  static boolean begins(List<String> top) {
    List<String> lines = top.stream().filter(line -> !isPreamble(line)).limit(2).toList();
    if (lines.isEmpty() || !isBarred(lines.get(0)) || lines.size() < 2) {
      return false;
    }
    String second = lines.get(1);
    return isBarred(second)
        ? cells(second).stream().allMatch(cell -> TYPE.matcher(cell).matches())
        : !second.contains("|") && LineKind.of(second) == LineKind.CONTENT;
  }

  /** Reads up to the first row. */
  static FixedWidthHeader read(TextLines lines) throws IOException {
    Map<String, String> keywords = new HashMap<>();
    List<List<String>> barred = new ArrayList<>();
    for (String line = lines.next(); line != null; line = lines.next()) {
      Matcher keyword = KEYWORD.matcher(line);
      if (keyword.matches()) {
        keywords.put(
            Words.key(Words.shown(keyword.group(1))), Words.shown(keyword.group(2).strip()));
        Limits.checkColumns(lines.file(), keywords.size());
      } else if (isBarred(line) && barred.size() < 4) {
        barred.add(cells(line));
      } else if (!isPreamble(line) || !barred.isEmpty()) {
        lines.unread(line);
        break;
      }
    }
    List<String> names = barred.get(0);
    Limits.checkColumns(lines.file(), names.size());
    if (barred.stream().anyMatch(cells -> cells.size() != names.size())) {
      throw lines.badLine("the lines of the IPAC header have different numbers of bars.");
    }
    List<FixedWidthHeader.Span> spans = new ArrayList<>();
    int start = 1;
    for (int i = 0; i < names.size(); i++) {
      // Dashes may pad a name; a last one that follows DE is the name of the signs.
      String name = Words.shown(names.get(i).strip(), 200).replaceAll("^-+|(?<!^DE)-+$", "");
      Heading heading =
          Heading.described(name, barred.size() > 2 ? barred.get(2).get(i).strip() : "", "");
      String missing = barred.size() > 3 ? barred.get(3).get(i).strip() : "";
      int end = start + names.get(i).length();
      spans.add(new FixedWidthHeader.Span(heading, start, end, missing, true));
      start = end + 1;
    }
    return new FixedWidthHeader(spans, keywords, List.of());
  }

  private static boolean isPreamble(String line) {
    return line.startsWith("\\") || line.isBlank();
  }

  private static boolean isBarred(String line) {
    return line.startsWith("|") && line.stripTrailing().endsWith("|") && line.strip().length() > 1;
  }

  private static List<String> cells(String barred) {
    return List.of(barred.substring(1, barred.lastIndexOf('|')).split("\\|", -1));
  }
}
