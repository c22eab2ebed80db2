package org.sphaera.table.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sphaera.file.Words;

/**
 * What a file says about one of its columns.
 *
 * @param unit as spelled in the file; empty if none is declared
 */
public record Heading(String name, String unit, Map<Heading.Fact, String> facts) {

  /** What a format may state beside the name and the unit. Each is kept as the file spells it. */
  public enum Fact {
    /** The IVOA's content descriptor, such as pos.eq.ra. */
    UCD,
    DESCRIPTION,
    FRAME,
    EQUINOX,
    /** When a position holds, such as J2016.0. */
    EPOCH,
    TIME_SCALE,
    /** The Julian date from which a time is counted. */
    TIME_ORIGIN
  }

  private static final int LONGEST_NAME = 200;

  /** Nothing beyond this many characters is looked at, which bounds the work of any pattern. */
  private static final int LONGEST_TEXT = 2000;

  /** A closing bracket and what it holds, unless it is the argument of a cosine. */
  private static final Pattern BRACKET =
      Pattern.compile(
          "(?i)(.*?\\S)\\s*(?<!cos)(?:\\[([^\\[\\]]*)]|\\(((?:[^()]|\\([^()]*\\))*)\\))[^\\w\\[\\]()]*");

  /** In RA (J2000) and coord1 (ICRS,J2000/2000) the brackets hold a part of the name. */
  private static final Pattern FRAME_WORD =
      Pattern.compile(
          "(?i)((ICR[SF]|FK[45]|Gal|Ecl|(ep(och)?|eq(uinox)?)?[= ]?[JB]?\\d{4}(\\.\\d*+)?)[ /]*+)+|TCB|TDB|TT|UTC");

  public Heading {
    name = cut(name);
    unit = cut(unit);
    facts = Map.copyOf(facts);
  }

  /** The heading in a cell such as {@code ra}, {@code ra [deg]} or {@code RA (J2000, deg)}. */
  public static Heading parse(String cell) {
    String stem = cell;
    List<String> frame = new ArrayList<>();
    List<String> units = new ArrayList<>();
    while (stem.length() < LONGEST_NAME && (stem.contains("(") || stem.contains("["))) {
      Matcher bracket = BRACKET.matcher(stem);
      if (!bracket.matches()) {
        break;
      }
      stem = bracket.group(1);
      String inside = Objects.requireNonNullElse(bracket.group(2), bracket.group(3));
      for (String word : inside.split("[,;]", -1)) {
        (FRAME_WORD.matcher(word.strip()).matches() ? frame : units).add(word.strip());
      }
    }
    if (units.isEmpty()) {
      return new Heading(cell, "", Map.of());
    }
    String name = frame.isEmpty() ? stem : stem + " (" + String.join(",", frame) + ")";
    return new Heading(name, String.join(",", units), Map.of());
  }

  /** A heading from a format's metadata. */
  public static Heading described(
      String name, @Nullable String unit, @Nullable String description) {
    Heading plain = parse(name).with(Fact.DESCRIPTION, description);
    return unit == null || unit.isBlank() ? plain : plain.withUnit(unit);
  }

  /** The name as {@link Words#key} gives it. */
  public String key() {
    return Words.key(name);
  }

  /** The fact; empty if it is not stated. */
  public String get(Fact fact) {
    return facts.getOrDefault(fact, "");
  }

  /** This heading with one more fact, unless that is blank. */
  public Heading with(Fact fact, @Nullable String value) {
    if (value == null || value.isBlank()) {
      return this;
    }
    Map<Fact, String> more = new HashMap<>(facts);
    more.put(fact, cut(value.strip()));
    return new Heading(name, unit, more);
  }

  public Heading withUnit(String other) {
    return new Heading(name, other, facts);
  }

  private static String cut(String text) {
    return text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) : text;
  }
}
