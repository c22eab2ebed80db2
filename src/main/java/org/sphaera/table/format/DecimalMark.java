package org.sphaera.table.format;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The decimal mark of a text table. It matters only for numbers like 1,234 and 1.234. */
public enum DecimalMark {
  POINT,
  COMMA;

  /** A number whose only mark may as well group thousands. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private static final Pattern DECIMAL = Pattern.compile("[-+]?\\d*[.,]\\d+([eE][-+]?\\d+)?");

  /** The comma if these cells show it beyond doubt, and never the point. */
  public static DecimalMark shownBy(Stream<String> cells) {
    Set<DecimalMark> seen =
        cells
            .filter(cell -> DECIMAL.matcher(cell).matches() && !AMBIGUOUS.matcher(cell).matches())
            .map(cell -> cell.contains(",") ? COMMA : POINT)
            .collect(Collectors.toSet());
    return seen.equals(Set.of(COMMA)) ? COMMA : POINT;
  }

  /** A number in Java's spelling, without decimal comma, typeset minus or Fortran's exponent. */
  public static String plain(String number) {
    return number.replace(',', '.').replace('\u2212', '-').replace('D', 'E').replace('d', 'e');
  }

  /** The number in a cell. The message of a failure continues a sentence about the cell. */
  public double parse(String text) {
    char otherMark = this == POINT ? ',' : '.';
    if (text.indexOf(otherMark) >= 0 && AMBIGUOUS.matcher(text.replace('\u2212', '-')).matches()) {
      throw new NumberFormatException(
          "is ambiguous: its mark may be a decimal mark or group thousands. Save the table with"
              + " decimal points and without grouping");
    }
    boolean plain = isPlain(text);
    String number = plain ? text : plain(text);
    try {
      // Java's own parser is several times slower, and both would take 1f and 0x1p3.
      if (plain || isPlain(number)) {
        return NumberInput.parseDouble(number, true);
      }
    } catch (NumberFormatException e) {
      throw notANumber();
    }
    throw notANumber();
  }

  private static NumberFormatException notANumber() {
    return new NumberFormatException(
        "is not a number. Write it like -1234.5, without a unit or a thousands separator");
  }

  /** Whether a text has only the characters of a number in Java's spelling. */
  public static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return false;
      }
    }
    return true;
  }
}
