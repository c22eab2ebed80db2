package org.sphaera.table.text;

import java.util.List;

/** What a line of a text table is, as far as that shows without knowing the columns. */
enum LineKind {
  /** Nothing but blanks and delimiters. Zero bytes, which a crash may leave, are not blank. */
  BLANK,
  /** A row of dashes. */
  RULE,
  COMMENT,
  CONTENT;

  static LineKind of(String line) {
    boolean dashes = false;
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      if (c == '#' && line.substring(0, i).isBlank()) {
        return COMMENT;
      }
      if ("-=+:".indexOf(c) >= 0) {
        dashes = true;
      } else if ((c > ' ' || c == 0) && ",;|\"\u00A0".indexOf(c) < 0) {
        return CONTENT;
      }
    }
    return dashes ? RULE : BLANK;
  }

  /** Whether any of these cells begins like a number, as no name or unit does. */
  static boolean hasNumber(List<String> cells) {
    return cells.stream().anyMatch(cell -> cell.matches("(?s)[-+\u2212(\\[]*[.,]?\\d.*"));
  }
}
