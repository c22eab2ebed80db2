package org.sphaera.input.column;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.format.DecimalMark;
import org.sphaera.table.format.Unit;

/** One value of a table's current row. It converts itself, or says where it is and why not. */
public record Cell(Table table, Field field, @Nullable Object value) {

  /** From here on a double no longer holds every integer. */
  private static final double EXACT_LIMIT = 0x1p53;

  /**
   * No value of ours is as large as NumPy's 1e20 for a masked one, or as the fill values of other
   * programs.
   */
  private static final double FILL_VALUE = 9.9e19;

  /** A value as NumPy 2 prints it within a list. */
  private static final Pattern NUMPY =
      Pattern.compile("(?:np|numpy)\\.(?:\\w+\\((.*)\\)|(True|False)_)");

  /** An integer as NumPy's savetxt writes it, with more digits than a double has. */
  private static final Pattern SAVETXT = Pattern.compile("-?\\d\\.\\d{16,30}e\\+\\d\\d");

  private static final Pattern ZERO = Pattern.compile("[-+]?(0+[.,]?0*|[.,]0+)([eE][-+]?\\d+)?");
  private static final Pattern SUMS = Pattern.compile("(?i)(grand )?(total|sum)s?:?");

  private static final Pattern MANGLED_ID =
      Pattern.compile(
          "-?(\\d[.,]\\d+[eE]\\+?\\d{1,3}|\\d[eE]\\+\\d+|\\d{16,}[.,]0+|\\d{1,3}([,.' \u00A0\u202F]\\d{3}){3,})");
  static final String LOST_DIGITS =
      "may have lost digits in a spreadsheet or a floating-point column. Export the table again with"
          + " this column as text or as 64-bit integers";

  public boolean isEmpty() {
    if (value instanceof String text) {
      return Words.isNull(text);
    }
    // The least integer is the null of those in Sphaera's own FITS files.
    return value == null
        || Long.valueOf(Long.MIN_VALUE).equals(value)
        || (value instanceof Number number && Double.isNaN(number.doubleValue()));
  }

  public String text() {
    if (value != null && value.getClass().isArray()) {
      return "an array of " + Array.getLength(value);
    }
    return value == null ? "" : value.toString().strip();
  }

  /** The finite number in this cell, or NaN if it is empty. */
  public double numberOrNaN() {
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
    if (Math.abs(number) >= FILL_VALUE) {
      ignore();
      return Double.NaN;
    }
    return number;
  }

  /**
   * The number in the field's own unit, by the rules of its {@link Quantity}; NaN if there is none.
   */
  public double quantity() {
    if (isEmpty()) {
      return Double.NaN;
    }
    Quantity quantity = field.quantity();
    double factor = table.factor(field);
    try {
      double number = numberOrNaN();
      double result = number * factor;
      if (!Double.isNaN(result) && quantity.isPlaceholder(number, result)) {
        if (quantity.need() == Quantity.Need.STRICT) {
          throw placeholder();
        }
      } else if (result < quantity.least() || result > quantity.most()) {
        throw outOfRange(quantity);
      } else {
        return result;
      }
    } catch (BadInputException e) {
      if (quantity.need() != Quantity.Need.DISPENSABLE) {
        throw e;
      }
    }
    ignore();
    return Double.NaN;
  }

  /** Likewise, but 0 with an error of 0 is how many tables say "not measured". */
  public double quantity(Cell error) {
    double result = quantity();
    if (result != 0 || !error.isZero()) {
      return result;
    }
    table
        .tally(
            "cell",
            "of "
                + Words.shown(table.heading(field).name())
                + " held 0 with an error of 0, and counted as not measured")
        .add(table.place());
    return Double.NaN;
  }

  public boolean isZero() {
    return value instanceof Number number
        ? number.doubleValue() == 0
        : ZERO.matcher(text()).matches();
  }

  public BadInputException placeholder() {
    return refusal(
        "looks like a placeholder. Leave a missing value empty, or ignore the column with --column %s=none"
            .formatted(field.label()));
  }

  private BadInputException outOfRange(Quantity quantity) {
    Unit unit = quantity.unit();
    if (quantity.most() == Double.MAX_VALUE) {
      return refusal("is not a positive error");
    }
    return refusal(
        "is outside %s to %s%s. %seave a missing value empty, and remove a row of sums"
            .formatted(
                new BigDecimal(quantity.least(), new MathContext(5))
                    .stripTrailingZeros()
                    .toPlainString(),
                new BigDecimal(quantity.most(), new MathContext(5))
                    .stripTrailingZeros()
                    .toPlainString(),
                unit == null ? "" : unit.symbol(),
                unit == null || unit.equals(Unit.ONE)
                    ? "L"
                    : "If the unit is another, give it with --column "
                        + field.label()
                        + "=NAME:UNIT. L"));
  }

  /** Whether a text is the label of a spreadsheet's row of sums. */
  static boolean isSumsLabel(String text) {
    return SUMS.matcher(text).matches();
  }

  /** The truth value in a column that can be done without: false, and a note, if there is none. */
  public boolean flagOrFalse() {
    try {
      return flag();
    } catch (BadInputException e) {
      ignore();
      return false;
    }
  }

  /** Counts this cell among those that were taken as empty. */
  public void ignore() {
    String column =
        field == Field.KEPT ? "a further column" : Words.shown(table.heading(field).name());
    table
        .tally("cell", "of " + column + " held no usable value, and counted as empty")
        .add(text() + " in " + table.place());
  }

  public double number() {
    double number = numberOrNaN();
    if (Double.isNaN(number)) {
      throw refusal("is empty, but a number is needed");
    }
    return number;
  }

  /** The integer in this cell, with every digit. */
  public long integer() {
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
  public String id() {
    if (value instanceof Number && !isEmpty()) {
      return Long.toString(integer());
    }
    if (!(value instanceof String id) || id.isBlank()) {
      throw refusal(
          "is not an id. Fill it in, or choose another column with --column source_id=NAME, or none with --column source_id=none");
    }
    if (isInteger(id)) {
      return id;
    }
    if (isSumsLabel(id)) {
      throw refusal("marks a spreadsheet's row of sums. Remove the row");
    }
    if (SAVETXT.matcher(id).matches()) {
      return Long.toString(integer());
    }
    if (MANGLED_ID.matcher(id).matches()) {
      throw refusal(LOST_DIGITS + ", or do without it: --column source_id=none");
    }
    if (id.indexOf(Words.UNDECODED) >= 0) {
      throw refusal(
          "is not in the expected encoding. Name the file's, as in --encoding windows-1252");
    }
    return id;
  }

  /** The truth value in this cell; false if it is empty. */
  public boolean flag() {
    if (value instanceof Boolean flag) {
      return flag;
    }
    return !isEmpty()
        && switch (text().toLowerCase(Locale.ROOT)) {
          case "true", "t", "yes", "y", "1" -> true;
          case "false", "f", "no", "n", "0" -> false;
          default -> {
            if (!text().matches("[01][.,]0*([eE]\\+?0+)?")) {
              throw refusal("is neither true nor false");
            }
            yield text().startsWith("1");
          }
        };
  }

  /** Whether this cell holds the second of two upper-case words, in any letter case. */
  public boolean isSecondOf(String first, String second) {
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
  public @Nullable List<Cell> elements() {
    if (value instanceof String text) {
      boolean bracketed =
          text.length() > 1
              && "([{".indexOf(text.charAt(0)) >= 0
              && ")]}".indexOf(text.charAt(text.length() - 1)) >= 0;
      return bracketed ? listed(text.substring(1, text.length() - 1).strip()) : null;
    }
    if (value instanceof Collection<?> collection) {
      List<Cell> elements = new ArrayList<>(collection.size());
      collection.forEach(e -> elements.add(with(e instanceof CharSequence ? e.toString() : e)));
      return elements;
    }
    if (value == null || !value.getClass().isArray()) {
      return null;
    }
    List<Cell> elements = new ArrayList<>();
    for (int i = 0, length = Array.getLength(value); i < length; i++) {
      elements.add(with(Array.get(value, i)));
    }
    return elements;
  }

  /** A cell at the same place with another value, such as a part of this one's. */
  public Cell with(@Nullable Object other) {
    return new Cell(table, field, other);
  }

  /** This cell without what astropy's mask hides: all of it, or some elements of an array. */
  Cell masked(Cell mask) {
    List<Cell> hidden = mask.elements();
    List<Cell> all = hidden == null ? null : elements();
    if (hidden == null || all == null) {
      return hidden == null && mask.flag() ? with(null) : this;
    }
    return with(
        IntStream.range(0, all.size())
            .mapToObj(i -> i < hidden.size() && hidden.get(i).flag() ? null : all.get(i).value)
            .toList());
  }

  /** The sum of a date's two parts, with more digits than a double has. */
  Cell plus(Cell rest) {
    List<Cell> wholes = elements();
    List<Cell> rests = rest.elements();
    if (wholes != null && rests != null && wholes.size() == rests.size()) {
      return with(
          IntStream.range(0, wholes.size())
              .mapToObj(i -> wholes.get(i).plus(rests.get(i)).value)
              .toList());
    }
    double whole = numberOrNaN();
    double part = rest.numberOrNaN();
    // A column that has its own fraction is whole already.
    return Double.isNaN(whole + part)
        ? with(null)
        : whole * 2 != Math.rint(whole * 2) && !table.heading(field).key().endsWith("1")
            ? this
            : with(
                new BigDecimal(whole)
                    .add(new BigDecimal(part))
                    .setScale(16, RoundingMode.HALF_EVEN)
                    .toPlainString());
  }

  /** The values in a list that commas or blanks divide. */
  private List<Cell> listed(String list) {
    List<Cell> elements = new ArrayList<>();
    for (int at = 0; at <= list.length() && !list.isEmpty(); ) {
      int end = at;
      while (end < list.length() && list.charAt(end) != ',' && list.charAt(end) > ' ') {
        end++;
      }
      elements.add(
          with(
              list.startsWith("np.", at) || list.startsWith("numpy.", at)
                  ? NUMPY.matcher(list.substring(at, end)).replaceFirst("$1$2")
                  : list.substring(at, end)));
      at = afterBlanks(list, end);
      if (at == list.length()) {
        break;
      }
      at = list.charAt(at) == ',' ? afterBlanks(list, at + 1) : at;
    }
    return elements;
  }

  private static int afterBlanks(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) <= ' ') {
      at++;
    }
    return at;
  }

  /** A complaint whose subject is this cell, and whose predicate is {@code problem}. */
  public BadInputException refusal(String problem) {
    return table.badRow(
        "%s \"%s\" %s.".formatted(table.heading(field).name(), Words.shown(text()), problem));
  }

  /** Whether the cell is stored or written as an integer. */
  public boolean isInteger() {
    return value instanceof Long
        || value instanceof Integer
        || (value instanceof String text && isInteger(text));
  }

  /** The number that the text spells, with every digit. */
  BigDecimal decimal() {
    String number = DecimalMark.plain(text());
    // A huge exponent would make the arithmetic endless.
    if (number.length() > 60
        || !number.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?0?\\d\\d?)?")) {
      throw refusal("is not a number of ordinary length");
    }
    return new BigDecimal(number);
  }

  public static boolean isInteger(String text) {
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
