package org.sphaera.table;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.table.text.DecimalMark;

/** One value of a table's current row. It converts itself, or says where it is and why not. */
public record Cell(Table table, Field field, @Nullable Object value) {

  /** What a decoder leaves in place of bytes that are not in its encoding. */
  static final char UNDECODED = '\uFFFD';

  /** From here on a double no longer holds every integer. */
  private static final double EXACT_LIMIT = 0x1p53;

  private static final Set<String> NULL_WORDS =
      Set.of("", "nan", "null", "none", "na", "n/a", "#n/a", "<na>", "-", "--", "---", "\\n", "~");
  private static final Pattern MANGLED_ID =
      Pattern.compile(
          "-?(\\d[.,]\\d+[eE]\\+?\\d\\d?|\\d[eE]\\+\\d+|\\d{16,}[.,]0+|\\d{1,3}([,.' \u00A0\u202F]\\d{3}){3,})");
  private static final String LOST_DIGITS =
      "may have lost digits in a spreadsheet or a floating-point column. Export the table again with"
          + " this column as text or as 64-bit integers";

  /** Text from a file, made fit for a message. */
  public static String shown(String text) {
    String cut = text.length() > 60 ? text.substring(0, 60) + "..." : text;
    return cut.replaceAll("\\p{Cc}", " ");
  }

  public static boolean isNullWord(String text) {
    if (text.length() > 4 || (!text.isEmpty() && Character.isDigit(text.charAt(0)))) {
      return false;
    }
    return NULL_WORDS.contains(text.toLowerCase(Locale.ROOT));
  }

  boolean isEmpty() {
    if (value instanceof String text) {
      return isNullWord(text);
    }
    return value == null || (value instanceof Number number && Double.isNaN(number.doubleValue()));
  }

  String text() {
    return value == null ? "" : value.toString().strip();
  }

  /** The finite number in this cell, or NaN if it is empty. */
  double numberOrNaN() {
    if (isEmpty()) {
      return Double.NaN;
    }
    double number;
    try {
      number =
          value instanceof Number typed ? typed.doubleValue() : table.decimalMark().parse(text());
    } catch (NumberFormatException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
    if (Double.isInfinite(number)) {
      throw refusal("is not a finite number");
    }
    return number;
  }

  double number() {
    double number = numberOrNaN();
    if (Double.isNaN(number)) {
      throw refusal("is empty, but a number is needed");
    }
    return number;
  }

  /** The integer in this cell, with every digit. */
  long integer() {
    if (value instanceof Long || value instanceof Integer) {
      return ((Number) value).longValue();
    }
    if (value instanceof String text && isInteger(text)) {
      try {
        return Long.parseLong(text);
      } catch (NumberFormatException e) {
        throw refusal("does not fit in a 64-bit integer");
      }
    }
    double number = number();
    if (number != Math.rint(number)) {
      throw refusal("is not an integer");
    }
    boolean rounded = value instanceof String && lacksLastDigits(text());
    if (rounded || Math.abs(number) >= (value instanceof Float ? 0x1p24 : EXACT_LIMIT)) {
      throw refusal(LOST_DIGITS);
    }
    return (long) number;
  }

  /** The identifier in this cell: an integer of any size or a name, as written. */
  String id() {
    if (value instanceof Number && !isEmpty()) {
      return Long.toString(integer());
    }
    if (!(value instanceof String id) || id.isBlank()) {
      throw refusal(
          "is not an id. Fill it in, or choose another column with --column source_id=NAME");
    }
    if (isInteger(id)) {
      return id;
    }
    if (MANGLED_ID.matcher(id).matches()) {
      throw refusal(LOST_DIGITS);
    }
    if (id.indexOf(UNDECODED) >= 0) {
      throw refusal(
          "is not in the expected encoding. Name the file's, as in --encoding windows-1252");
    }
    return id;
  }

  /** The truth value in this cell; false if it is empty. */
  boolean flag() {
    return !isEmpty()
        && switch (text().toLowerCase(Locale.ROOT)) {
          case "true", "t", "yes", "y", "1", "1.0" -> true;
          case "false", "f", "no", "n", "0", "0.0" -> false;
          default -> throw refusal("is neither true nor false");
        };
  }

  /** Whether this cell holds the second of two upper-case words, in any letter case. */
  boolean isSecondOf(String first, String second) {
    String word = text();
    if (!word.equals(first) && !word.equals(second)) {
      word = word.toUpperCase(Locale.ROOT);
    }
    if (!word.equals(first) && !word.equals(second)) {
      throw refusal("is neither " + first + " nor " + second);
    }
    return word.equals(second);
  }

  /** The elements of an array cell, which text spells (1, 2) or [1 2]; null for any other cell. */
  @Nullable List<Cell> elements() {
    Stream<?> elements;
    if (value instanceof Collection<?> collection) {
      elements = collection.stream().map(e -> e instanceof CharSequence ? e.toString() : e);
    } else if (value != null && value.getClass().isArray()) {
      elements = IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i));
    } else if (value instanceof String text && text.matches("(?s)[(\\[{].*[)\\]}]")) {
      String inner = text.substring(1, text.length() - 1).strip();
      elements = inner.isEmpty() ? Stream.empty() : Stream.of(inner.split("\\s*,\\s*|\\s+", -1));
    } else {
      return null;
    }
    return elements.map(element -> new Cell(table, field, element)).toList();
  }

  /** A complaint whose subject is this cell, and whose predicate is {@code problem}. */
  BadInputException refusal(String problem) {
    return table.badRow(
        "%s \"%s\" %s.".formatted(table.heading(field).name(), shown(text()), problem));
  }

  private static boolean isInteger(String text) {
    int start = text.length() > 1 && (text.charAt(0) == '-' || text.charAt(0) == '+') ? 1 : 0;
    for (int i = start; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return text.length() > start;
  }

  /** Whether the exponent of a number such as 1.52E+15 reaches beyond its written digits. */
  private static boolean lacksLastDigits(String number) {
    try {
      return new BigDecimal(DecimalMark.plain(number)).scale() < 0;
    } catch (NumberFormatException e) {
      return true;
    }
  }
}
