package org.sphaera.table;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sphaera.astrometry.Units;

/** The units that tables declare for angles, proper motions, lengths and velocities. */
public enum Unit {
  RAD("angle", 1 / Units.UAS, "rad|radians?"),
  HOUR("angle", 54e9, "h|hr|hours?|hourangle"),
  DEG("angle", 3.6e9, "deg|degrees?|°"),
  ARCMIN("angle", 6e7, "arcmin(utes?)?"),
  ARCSEC("angle", 1e6, "arcsec(onds?)?|as"),
  MAS("angle", 1e3, "mas|milliarcsec(onds?)?"),
  UAS("angle", 1, "[uµμ]as|muas|microarcsec(onds?)?"),

  RAD_PER_YEAR(RAD),
  DEG_PER_YEAR(DEG),
  ARCSEC_PER_YEAR(ARCSEC),
  MAS_PER_YEAR(MAS),
  UAS_PER_YEAR(UAS),

  AU("length", 1, "au"),
  KM("length", 1 / Units.AU_KM, "km"),

  KM_PER_S("velocity", 1e3, "km(/s(ec)?|s(-1)?)"),
  M_PER_S("velocity", 1, "m(/s(ec)?|s-1)");

  private final String quantity;
  private final double size;
  private final Pattern spellings;

  Unit(String quantity, double size, String spellings) {
    this.quantity = quantity;
    this.size = size;
    this.spellings = Pattern.compile(spellings);
  }

  Unit(Unit angle) {
    this("motion", angle.size, "(" + angle.spellings + ")((/|per)(yr|year|a|y)|(yr|year|a)-1|yr)");
  }

  public static Optional<Unit> parse(String declared) {
    String bare = bare(declared);
    return Stream.of(values()).filter(unit -> unit.spellings.matcher(bare).matches()).findFirst();
  }

  /** A unit without the signs in which VOTable, FITS, CDS and astropy spell it differently. */
  static String bare(String declared) {
    // Early Gaia releases wrap the unit in its quantity: Angle[deg].
    String inner = declared.replaceFirst("^[^\\[]*\\[(.*)]$", "$1");
    return inner.toLowerCase(Locale.ROOT).replaceAll("[\\s.*^(){}'\"]", "");
  }

  public static boolean isBlank(String declared) {
    return bare(declared).matches("-*");
  }

  boolean measures(Unit other) {
    return quantity.equals(other.quantity);
  }

  /** The size of this unit in another; exactly 1 in itself. */
  double in(Unit other) {
    return size / other.size;
  }

  String symbol() {
    return name().toLowerCase(Locale.ROOT).replace("_per_", "/").replace("year", "yr");
  }
}
