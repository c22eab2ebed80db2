package org.sphaera.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one of its columns.
 *
 * @param unit as spelled in the file; empty if none is declared
 * @param epoch the Julian year at which a coordinate holds; NaN if none is declared
 */
public record Heading(String name, String unit, double epoch) {
  private static final Pattern WITH_UNIT = Pattern.compile("([^\\[(]+)[\\[(]([^\\])]*)[\\])]\\W*");
  private static final Pattern EPOCH =
      Pattern.compile("\\bEp(?:och)? ?[= ] ?J?([12]\\d{3}(?:\\.\\d+)?)", Pattern.CASE_INSENSITIVE);

  /** The heading in a cell such as {@code ra} or {@code ra [deg]}. */
  public static Heading parse(String cell) {
    Matcher matcher = WITH_UNIT.matcher(cell);
    // In VizieR's RA(ICRS) and RA (J2000) the brackets hold a part of the name.
    if (matcher.matches() && !matcher.group(2).matches("(?i)ICRS|[JB]?\\d{4}")) {
      return new Heading(matcher.group(1).strip(), matcher.group(2).strip(), Double.NaN);
    }
    return new Heading(cell, "", Double.NaN);
  }

  /** A heading from a format's metadata, whose description may hold VizieR's "Ep=2016.0". */
  public static Heading described(
      String name, @Nullable String unit, @Nullable String description, @Nullable Object epoch) {
    Matcher matcher = EPOCH.matcher(description + " Ep=" + epoch);
    double year = matcher.find() ? Double.parseDouble(matcher.group(1)) : Double.NaN;
    Heading plain = parse(name);
    return new Heading(plain.name, unit == null ? plain.unit : unit, year);
  }

  /** A name without case and punctuation, so that source_id, sourceId and "Source ID" agree. */
  static String key(String name) {
    StringBuilder key = new StringBuilder();
    name.chars()
        .filter(Character::isLetterOrDigit)
        .map(Character::toLowerCase)
        .forEach(key::appendCodePoint);
    return key.toString();
  }

  public Heading withUnit(String other) {
    return new Heading(name, other, epoch);
  }
}
