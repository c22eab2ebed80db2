package org.sphaera.table.format;

import java.util.regex.Pattern;

/** The apostrophe that keeps a spreadsheet from running a name in a CSV file as a formula. */
public final class FormulaGuard {
  /** Text that already looks guarded is guarded again, so that removal restores any text. */
  private static final Pattern RISKY = Pattern.compile("'*[=+\\-@\t\r]");

  private FormulaGuard() {}

  public static String add(String text) {
    return RISKY.matcher(text).lookingAt() && !text.matches("-\\d+") ? "'" + text : text;
  }

  public static String remove(String cell) {
    boolean marked = !cell.isEmpty() && cell.charAt(0) == '\'';
    return marked && RISKY.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
