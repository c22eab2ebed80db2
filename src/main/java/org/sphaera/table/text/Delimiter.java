package org.sphaera.table.text;

import java.util.ArrayList;
import java.util.List;

/** Splits a line at a character, with quotes as in RFC 4180. A blank stands for any run of them. */
record Delimiter(char mark) {
  static final Delimiter BLANKS = new Delimiter(' ');
  static final Delimiter PIPE = new Delimiter('|');
  static final List<Delimiter> USUAL =
      List.of(new Delimiter('\t'), new Delimiter(';'), PIPE, new Delimiter(','), BLANKS);

  /** The cells of a line, none if a quote stays open. */
  List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    return split(line, cells) ? cells : List.of();
  }

  /** Replaces {@code cells} by those of a line, trimmed; false if a quote stays open. */
  boolean split(String line, List<String> cells) {
    cells.clear();
    boolean hasQuotes = line.indexOf('"') >= 0;
    int at = 0;
    while (at <= line.length()) {
      while (at < line.length() && isPadding(line.charAt(at))) {
        at++;
      }
      if (at == line.length() && mark == ' ') {
        break;
      }
      String quoted = null;
      // ="123" is how exporters keep a spreadsheet from rounding a long id.
      int open = hasQuotes && line.startsWith("=\"", at) ? at + 1 : at;
      if (hasQuotes && open < line.length() && line.charAt(open) == '"') {
        int close = closingQuote(line, open);
        if (close < 0) {
          return false;
        }
        quoted = line.substring(open + 1, close).replace("\"\"", "\"");
        at = close + 1;
      }
      int end = endOfCell(line, at);
      int last = end;
      while (last > at && isPadding(line.charAt(last - 1))) {
        last--;
      }
      String rest = line.substring(at, last);
      cells.add(quoted == null ? rest : quoted + rest);
      at = end + 1;
    }
    return true;
  }

  private int endOfCell(String line, int from) {
    if (mark != ' ') {
      int end = line.indexOf(mark, from);
      return end < 0 ? line.length() : end;
    }
    int end = from;
    while (end < line.length() && line.charAt(end) > ' ') {
      end++;
    }
    return end;
  }

  private boolean isPadding(char c) {
    return ((c <= ' ' && c != 0) || c == '\u00A0') && (c != mark || mark == ' ');
  }

  private static int closingQuote(String line, int open) {
    int quote = line.indexOf('"', open + 1);
    while (quote >= 0 && line.startsWith("\"\"", quote)) {
      quote = line.indexOf('"', quote + 2);
    }
    return quote;
  }
}
