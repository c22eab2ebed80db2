package org.sphaera.input.column;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.table.format.DecimalMark;

/**
 * An angle written in three parts, such as 12:30:00, 12 30 00 or -5d06m00s.
 *
 * @param size signed, in the unit of the first part
 * @param mark what follows the first part: h, d, ° or a plain divider
 */
public record Sexagesimal(double size, char mark) {
  private static final Pattern PARTS =
      Pattern.compile(
          "([-+\u2212\u2013]?) ?(\\d{1,3}) ?([hHdD°º: ]) *(\\d\\d?(?:[.,]\\d+)?)"
              + "(?:[mM'′’: ] *(\\d\\d?(?:[.,]\\d*)?))?(?:[mMsS'′’\"″”]|'')?");

  /**
   * A right ascension or declination from a command line, read as in a table, in degrees.
   *
   * @param option names the value in a refusal
   */
  public static double degrees(String option, String text, boolean rightAscension) {
    try {
      Sexagesimal angle = parse(text.strip());
      return angle == null
          ? DecimalMark.POINT.parse(text.strip())
          : angle.size * (angle.isInHours(rightAscension) ? 15 : 1);
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "%s cannot be '%s'; give degrees, as in 150.25, or %s"
              .formatted(
                  option,
                  text,
                  rightAscension ? "hours, as in 10:01:00" : "their parts, as in -20:30:00"),
          e);
    }
  }

  /**
   * The angle in a text; null if it is not written so.
   *
   * @throws NumberFormatException if a part is too large
   */
  static @Nullable Sexagesimal parse(String text) {
    Matcher parts = DecimalMark.isPlain(text) ? null : PARTS.matcher(text.strip());
    if (parts == null || !parts.matches()) {
      return null;
    }
    double size =
        join(
            Integer.parseInt(parts.group(2)),
            Double.parseDouble(DecimalMark.plain(parts.group(4))),
            parts.group(5) == null ? 0 : Double.parseDouble(DecimalMark.plain(parts.group(5))));
    boolean negative = !parts.group(1).isEmpty() && !parts.group(1).equals("+");
    return new Sexagesimal(
        negative ? -size : size, Character.toLowerCase(parts.group(3).charAt(0)));
  }

  /** The sum of three parts that are not negative. */
  static double join(double whole, double minutes, double seconds) {
    if (minutes >= 60 || seconds > 60) {
      throw new NumberFormatException("has more than 60 minutes or seconds");
    }
    return whole + minutes / 60 + seconds / 3600;
  }

  /** Whether the text itself names its unit. */
  boolean hasUnit() {
    return mark != ':' && mark != ' ';
  }

  boolean isInHours(boolean byDefault) {
    return hasUnit() ? mark == 'h' : byDefault;
  }
}
