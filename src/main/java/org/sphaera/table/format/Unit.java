package org.sphaera.table.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Units;

/**
 * An angle, a length, a time, a magnitude or a number, or one of the first two per time, as VOUnit,
 * FITS, the CDS, astropy or a person spells it. The parts stay apart, so that a factor between
 * usual units is exact.
 *
 * @param size of the numerator, in uas, km or ns
 * @param perNanoseconds the time in the denominator
 * @param power of that time; 0 if there is none
 */
public record Unit(Unit.Kind kind, double size, double perNanoseconds, int power) {

  /** What a unit's numerator measures. */
  public enum Kind {
    ANGLE,
    LENGTH,
    TIME,
    MAGNITUDE,
    NUMBER
  }

  public static final Unit RAD = new Unit(Kind.ANGLE, 1 / Units.UAS, 1, 0);
  public static final Unit HOUR_ANGLE = new Unit(Kind.ANGLE, 54e9, 1, 0);
  public static final Unit DEG = new Unit(Kind.ANGLE, 3.6e9, 1, 0);
  public static final Unit MAS = new Unit(Kind.ANGLE, 1e3, 1, 0);
  public static final Unit MAS_PER_YEAR = new Unit(Kind.ANGLE, 1e3, (double) Tcb.YEAR, 1);
  public static final Unit MAS_PER_YEAR2 = new Unit(Kind.ANGLE, 1e3, (double) Tcb.YEAR, 2);
  public static final Unit MAS_PER_YEAR3 = new Unit(Kind.ANGLE, 1e3, (double) Tcb.YEAR, 3);
  public static final Unit MAG = new Unit(Kind.MAGNITUDE, 1, 1, 0);
  public static final Unit ONE = new Unit(Kind.NUMBER, 1, 1, 0);
  public static final Unit AU = new Unit(Kind.LENGTH, Units.AU_KM, 1, 0);
  public static final Unit PARSEC = new Unit(Kind.LENGTH, Units.AU_KM / Units.ARCSEC, 1, 0);
  public static final Unit KM_PER_S = new Unit(Kind.LENGTH, 1, (double) Tcb.SECOND, 1);
  public static final Unit NANOSECOND = new Unit(Kind.TIME, 1, 1, 0);

  public static final Unit DAY = new Unit(Kind.TIME, (double) Tcb.DAY, 1, 0);

  private static final int LONGEST_SPELLING = 80;

  private record Symbol(Pattern spellings, Kind kind, double size) {
    Symbol(String spellings, Kind kind, double size) {
      this(Pattern.compile(spellings), kind, size);
    }
  }

  private static final String ARCSEC = "(arcsec(ond)?s?|arcs|asec|as)";
  private static final List<Symbol> SYMBOLS =
      List.of(
          new Symbol("rad(ian)?s?", Kind.ANGLE, RAD.size),
          new Symbol("(m|milli)rad(ian)?s?", Kind.ANGLE, RAD.size / 1e3),
          new Symbol("(u|micro)rad(ian)?s?", Kind.ANGLE, RAD.size / 1e6),
          new Symbol("(n|nano)rad(ian)?s?", Kind.ANGLE, RAD.size / 1e9),
          new Symbol("h|(decimal)?(hr|hour)s?|hourangle", Kind.ANGLE, HOUR_ANGLE.size),
          new Symbol("(decimal)?deg(ree)?s?|[°º]", Kind.ANGLE, DEG.size),
          new Symbol("mdeg", Kind.ANGLE, DEG.size / 1e3),
          new Symbol("arcmin(ute)?s?|amin", Kind.ANGLE, 6e7),
          new Symbol(ARCSEC, Kind.ANGLE, 1e6),
          new Symbol("(m|milli)" + ARCSEC, Kind.ANGLE, 1e3),
          new Symbol("(u|mu|micro)" + ARCSEC, Kind.ANGLE, 1),
          new Symbol("(n|nano)" + ARCSEC, Kind.ANGLE, 1e-3),
          new Symbol("mags?", Kind.MAGNITUDE, 1),
          new Symbol("mmag", Kind.MAGNITUDE, 1e-3),
          new Symbol("%|percent", Kind.NUMBER, 0.01),
          new Symbol("cm", Kind.LENGTH, 1e-5),
          new Symbol("m|met(er|re)s?", Kind.LENGTH, 1e-3),
          new Symbol("km|kilomet(er|re)s?", Kind.LENGTH, 1),
          new Symbol("au", Kind.LENGTH, AU.size),
          new Symbol("pc|parsecs?", Kind.LENGTH, PARSEC.size),
          new Symbol("kpc", Kind.LENGTH, 1e3 * PARSEC.size),
          new Symbol("ns|nanosec(ond)?s?", Kind.TIME, 1),
          new Symbol("us|microsec(ond)?s?", Kind.TIME, 1e3),
          new Symbol("ms|millisec(ond)?s?", Kind.TIME, 1e6),
          new Symbol("s|sec(ond)?s?", Kind.TIME, 1e9),
          new Symbol("min(ute)?s?", Kind.TIME, 6e10),
          new Symbol("h|(hr|hour)s?", Kind.TIME, 3.6e12),
          new Symbol("d|days?", Kind.TIME, (double) Tcb.DAY),
          new Symbol("a|y|(j|julian|decimal)?(yr|year)s?", Kind.TIME, (double) Tcb.YEAR),
          new Symbol("ha|hyr|cy|century|100(yr|a)", Kind.TIME, 100.0 * Tcb.YEAR));

  /** A leading factor: 10**-6, 10^(-6), the CDS's 10-6 and 1.5x10+3, or a number such as 1e-3. */
  private static final Pattern SCALE =
      Pattern.compile(
          "(?:(\\d*\\.?\\d+)[x×])?10(?:(?:\\*\\*|\\^)[({]?|(?=[-+]))([-+]?\\d\\d?)|\\d*\\.?\\d+(?:e[-+]?\\d\\d?)?");

  private static final Pattern DENOMINATOR =
      Pattern.compile("(/|per)?((?:100)?[a-z]+)(-)?([123]?|/\\2)");

  /** The unit, if it is known and measures the same as {@code like}. */
  public static Optional<Unit> parse(String declared, Unit like) {
    return readings(declared).filter(unit -> unit.measures(like)).findFirst();
  }

  public static boolean isKnown(String declared) {
    return readings(declared).findAny().isPresent();
  }

  /**
   * Whether a unit is known, and however it is read measures another kind of thing than this one.
   */
  public boolean excludes(String declared) {
    return !declared.isEmpty()
        && isKnown(declared)
        && readings(declared).noneMatch(unit -> unit.kind == kind);
  }

  /** Whether a unit is spelled like h:m:s or dms. */
  public static boolean isSexagesimal(String declared) {
    return bare(declared).matches("(h+|[-+±]?d+):?m+:?s+|[°º]arcminarcsec");
  }

  public static boolean isBlank(String declared) {
    return declared.isEmpty() || bare(declared).chars().allMatch(c -> c == '-');
  }

  /** A unit in lower case, without the signs in which the conventions differ. */
  public static String bare(String declared) {
    return isWord(declared) ? declared : plain(declared).replaceAll("[.*·^(){}$_]", "");
  }

  /** The size of this unit in another that measures the same; exactly 1 in itself. */
  public double in(Unit other) {
    return size / other.size * StrictMath.pow(other.perNanoseconds / perNanoseconds, power);
  }

  /** How one of the constants above is written after a number. */
  public String symbol() {
    return Map.of(
            RAD,
            " rad",
            DEG,
            " deg",
            MAS,
            " mas",
            MAS_PER_YEAR,
            " mas/yr",
            MAS_PER_YEAR2,
            " mas/yr2",
            MAS_PER_YEAR3,
            " mas/yr3",
            AU,
            " au",
            KM_PER_S,
            " km/s",
            DAY,
            " d")
        .getOrDefault(this, "");
  }

  /** Some spellings of units that measure the same as this one, for a message. */
  public String usualSpellings() {
    return switch (kind) {
      case ANGLE ->
          power == 0
              ? "deg, rad, arcsec, mas or uas"
              : "arcsec/yr, mas/yr or uas/yr".replace("yr", power == 1 ? "yr" : "yr" + power);
      case LENGTH -> power == 0 ? "km, au or pc" : "km/s or m/s";
      case TIME -> "ns, s, d or yr";
      case MAGNITUDE -> "mag";
      case NUMBER -> "%";
    };
  }

  private boolean measures(Unit other) {
    return kind == other.kind && power == other.power;
  }

  /** Most units are one lower-case word, which needs no cleaning. */
  private static boolean isWord(String text) {
    return text.length() <= LONGEST_SPELLING && text.chars().allMatch(c -> c >= 'a' && c <= 'z');
  }

  private static String plain(String declared) {
    if (declared.length() > LONGEST_SPELLING) {
      return "?";
    } else if (isWord(declared)) {
      return declared;
    }
    // Early Gaia releases wrap the unit in its quantity, as in Angle[deg]; VizieR quotes "h:m:s".
    return declared
        .replaceFirst("^[^\\[]*\\[(.*)]$", "$1")
        .toLowerCase(Locale.ROOT)
        .replaceAll("([\"'])([a-z][^\"']*)\\1", "$2")
        .replaceAll("''|′′|[\"″”]", "arcsec")
        .replaceAll("['′’]", "arcmin")
        .replaceAll("[µμ]", "u")
        .replace("⁻", "-")
        .replace("¹", "1")
        .replace("²", "2")
        .replace("³", "3")
        .replace('\u2212', '-')
        .replaceAll("[\\s\u00a0]|(?<=[a-z])-(?=[a-z])", "");
  }

  /** Every way to read a spelling: h is an angle or a time, and ms a time or metres a second. */
  private static Stream<Unit> readings(String declared) {
    String plain = plain(declared);
    Matcher factor = SCALE.matcher(plain);
    boolean scaled = factor.lookingAt();
    double scale = scaled ? scale(factor) : 1;
    String text = bare(scaled ? plain.substring(factor.end()) : plain);
    List<Unit> units = new ArrayList<>();
    for (Symbol top : SYMBOLS) {
      Matcher start = top.spellings.matcher(text);
      for (int end = text.length(); end > 0 && scale > 0; end--) {
        if (start.region(0, end).matches()) {
          over(top.kind, scale * top.size, text.substring(end)).ifPresent(units::add);
        }
      }
    }
    return units.stream()
        .filter(unit -> unit.power == 0 || unit.kind == Kind.ANGLE || unit.kind == Kind.LENGTH);
  }

  private static double scale(Matcher factor) {
    return Double.parseDouble(
        factor.group(2) == null
            ? factor.group()
            : Objects.requireNonNullElse(factor.group(1), "1") + "e" + factor.group(2));
  }

  /**
   * A numerator over "/yr", "per year", "yr-1", "/yr2" or nothing, or as in the short "masyr" and
   * "kms".
   */
  private static Optional<Unit> over(Kind kind, double size, String text) {
    Matcher parts = DENOMINATOR.matcher(text);
    if (!parts.matches()
        || (parts.group(1) == null && parts.group(3) == null && !parts.group(2).matches("yr|s"))) {
      return text.isEmpty() ? Optional.of(new Unit(kind, size, 1, 0)) : Optional.empty();
    }
    int power =
        parts.group(4).isEmpty()
            ? 1
            : parts.group(4).startsWith("/") ? 2 : Integer.parseInt(parts.group(4));
    return SYMBOLS.stream()
        .filter(
            symbol ->
                symbol.kind == Kind.TIME && symbol.spellings.matcher(parts.group(2)).matches())
        .findFirst()
        .map(time -> new Unit(kind, size, time.size, power));
  }
}
