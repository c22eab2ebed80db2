package org.sphaera.table.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.file.Words;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Unit;
import org.sphaera.table.text.FixedWidthHeader.Span;

/**
 * The "Byte-by-byte Description" of the CDS's catalogues and of the AAS's machine-readable tables.
 */
final class CdsHeader {
  private static final Pattern TITLE =
      Pattern.compile("(?is)\\s*+Byte-(?:by|per)-byte Description(?: of file:?)?(.*)");
  private static final Pattern COLUMN =
      Pattern.compile(
          "(?s)\\s{0,6}+(\\d{1,5})(?:\\s*-\\s*(\\d{1,5}))?\\s+\\d*([AIFED])\\d+(?:\\.\\d+)?\\s+(\\S+)\\s+(\\S+)\\s*(.*)");
  private static final Pattern MISSING =
      Pattern.compile("\\*?(?:[\\[\\]][^\\[\\]]*[\\[\\]])?\\?=(\\S+)");

  /** The label that astropy 5 writes for every column of quantities. */
  private static final String LOST = "Unknown";

  private CdsHeader() {}

  static boolean begins(String line) {
    return line.length() < 1000 && TITLE.matcher(line).matches();
  }

  /** Reads the description at the top of a table, and any notes, up to the first row. */
  static FixedWidthHeader above(TextLines lines) throws IOException {
    String line = lines.next();
    while (line != null && !begins(line)) {
      line = lines.next();
    }
    FixedWidthHeader header = columns(lines);
    boolean inNote = false;
    for (line = lines.next(); line != null; line = lines.next()) {
      if (begins(line)) {
        throw new NoTableException(
            lines.file()
                + " is a ReadMe that describes several tables. Name the file of one of them.");
      }
      inNote =
          !isRule(line)
              && (inNote || line.matches("(?is)\\s*+((Global )?Notes?\\b.*:|\\(End\\)).*"));
      if (!inNote && LineKind.of(line) == LineKind.CONTENT) {
        lines.unread(line);
        break;
      }
    }
    return header;
  }

  /** The description of one file among those of a ReadMe. */
  static Optional<FixedWidthHeader> inReadMe(TextLines lines, String file) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      Matcher title = TITLE.matcher(line);
      if (title.matches()
          && Stream.of(title.group(1).strip().split("[\\s,]+"))
              .anyMatch(name -> names(name, file))) {
        return Optional.of(columns(lines));
      }
    }
    return Optional.empty();
  }

  /** A ReadMe may name its files with one wildcard, as in table?.dat and zone*.dat. */
  private static boolean names(String pattern, String file) {
    int star = pattern.indexOf('*');
    if (star >= 0) {
      return file.startsWith(pattern.substring(0, star))
          && file.endsWith(pattern.substring(star + 1))
          && pattern.length() > 1;
    }
    return pattern.length() == file.length()
        && IntStream.range(0, file.length())
            .allMatch(i -> pattern.charAt(i) == '?' || pattern.charAt(i) == file.charAt(i));
  }

  /** Reads the list of columns below a title, with the rule that ends it. */
  private static FixedWidthHeader columns(TextLines lines) throws IOException {
    List<MatchResult> columns = new ArrayList<>();
    List<StringBuilder> explanations = new ArrayList<>();
    long size = 0;
    for (String line = lines.next(); line != null; line = lines.next()) {
      size += line.length() + 1;
      Limits.checkHeader(lines.file(), size);
      Limits.checkColumns(lines.file(), columns.size());
      Matcher column = COLUMN.matcher(line);
      if (column.matches()) {
        columns.add(column.toMatchResult());
        explanations.add(new StringBuilder(column.group(6).strip()));
      } else if (!columns.isEmpty() && isRule(line)) {
        break;
      } else if (!columns.isEmpty()) {
        explanations.get(columns.size() - 1).append(' ').append(line.strip());
      }
    }
    List<Span> spans = new ArrayList<>();
    Set<Integer> edges = new HashSet<>();
    columns.forEach(column -> edges.addAll(List.of(-first(column), last(column) + 1)));
    for (int i = 0; i < columns.size(); i++) {
      MatchResult column = columns.get(i);
      String explanation = explanations.get(i).toString();
      Matcher missing = MISSING.matcher(explanation);
      // Columns may touch, as a declination does its sign.
      boolean apart = !edges.contains(first(column)) && !edges.contains(-last(column) - 1);
      spans.add(
          new Span(
              Heading.described(column.group(5), column.group(4), explanation),
              Math.max(0, first(column) - 1),
              last(column),
              missing.lookingAt() ? missing.group(1) : "",
              apart && !column.group(3).equals("A")));
    }
    return withLabels(spans);
  }

  private static int first(MatchResult column) {
    return Integer.parseInt(column.group(1));
  }

  private static int last(MatchResult column) {
    return column.group(2) == null ? first(column) : Integer.parseInt(column.group(2));
  }

  /** Where labels are lost, the units name the columns that they leave no doubt about. */
  private static FixedWidthHeader withLabels(List<Span> spans) {
    List<Integer> lost =
        IntStream.range(0, spans.size())
            .filter(i -> spans.get(i).heading().name().equals(LOST))
            .boxed()
            .toList();
    if (lost.isEmpty()) {
      return new FixedWidthHeader(spans, Map.of(), List.of());
    }
    boolean hasPosition =
        spans.stream().anyMatch(span -> span.heading().name().matches("RAh|GLON|(?i)ra"));
    Map<String, List<Integer>> byRole = new HashMap<>();
    lost.forEach(
        i ->
            byRole
                .computeIfAbsent(role(spans.get(i).heading().unit()), k -> new ArrayList<>())
                .add(i));
    Map<Integer, String> labels = new TreeMap<>();
    byRole.forEach(
        (role, places) -> {
          String[] names = role.split(" ", -1);
          boolean sure =
              !role.isEmpty()
                  && names.length == places.size()
                  && !(hasPosition && role.equals("ra dec"));
          for (int k = 0; k < places.size(); k++) {
            labels.put(places.get(k), sure ? names[k] : "col" + (places.get(k) + 1));
          }
        });
    List<Span> labelled = new ArrayList<>(spans);
    labels.forEach(
        (i, label) -> {
          Span old = spans.get(i);
          Heading heading = Heading.described(label, old.heading().unit(), "");
          labelled.set(i, new Span(heading, old.start(), old.end(), old.missing(), old.fenced()));
        });
    return new FixedWidthHeader(
        labelled,
        Map.of(),
        List.of(
            "The columns labelled Unknown were taken, by their units and order, as %s (--column chooses among these names)."
                .formatted(Words.shown(String.join(", ", labels.values()), 400))));
  }

  private static String role(String unit) {
    Optional<Unit> angle = Unit.parse(unit, Unit.DEG);
    if (angle.isPresent()) {
      return angle.get().in(Unit.DEG) >= 1 ? "ra dec" : "parallax";
    } else if (Unit.parse(unit, Unit.MAS_PER_YEAR).isPresent()) {
      return "pmra pmdec";
    } else if (Unit.parse(unit, Unit.KM_PER_S).isPresent()) {
      return "radial_velocity";
    }
    return Map.of("yr", "ref_epoch", "mag", "mag").getOrDefault(unit, "");
  }

  private static boolean isRule(String line) {
    return line.startsWith("------") || line.startsWith("======");
  }
}
