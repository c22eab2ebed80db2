package org.sphaera.input.catalogue;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.CelestialFrame;
import org.sphaera.astrometry.Tcb;
import org.sphaera.file.Words;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Heading.Fact;
import org.sphaera.table.format.Rows;

/**
 * Finds the frame of a catalogue's coordinates. The first to speak decides: the user, the column's
 * name, its metadata, its description, a column of equinoxes, and the table's keywords. If none
 * does, the frame is the ICRS. So it is, too, for a bare "J2000", which today means no more.
 */
final class FrameChoice {
  private static final Pattern SYSTEM =
      Pattern.compile("(?i)icr[sf]|fk[45]|super.?gal|ecl|gal|altaz|[ghci][ct]?[ir]rs|teme|tete");
  private static final Pattern YEAR = Pattern.compile("(?i)([JB]?)\\s*([12]\\d{3}(?:\\.\\d*)?)");
  private static final Pattern NAMED_YEAR =
      Pattern.compile("(?i)(ep(?:och)?[= _]?)?([JB]?)((?:18|19|20)\\d\\d(?:\\.\\d+)?)");
  private static final Pattern DESCRIBED_EQUINOX =
      Pattern.compile(
          "(?i)(?:\\bEq(?:uinox)?\\.? ?[= ] ?|\\(|(?<!Ep(?:och)?[= ]{1,3})\\b(?=B1[89]\\d\\d))((?:B?1[89]|J?20)\\d\\d(?:\\.\\d+)?)");
  private static final Pattern GALACTIC_NAME =
      Pattern.compile("(glon|l|lii|gal(actic)?l(on(g|gitude)?)?)(deg|rad)?");

  /** In a name such as RA_J2016 these are the epochs of Hipparcos and Gaia, and no equinoxes. */
  private static final Set<Double> MISSION_EPOCHS = Set.of(1991.25, 2015.0, 2015.5, 2016.0, 2017.5);

  /** By the FITS standard an equinox before this year is the FK4's, and a later one the FK5's. */
  private static final double FIRST_FK5_YEAR = 1984;

  private static final String MEND =
      "Convert the positions to ICRS, or name the frame with --frame icrs, galactic, fk5:J2000 or fk4:B1950";

  private final Table table;
  private final Heading heading;
  private final boolean byRow;

  /** Whether nothing but a column called epoch, which observers use for the equinox, may speak. */
  private final boolean byEpoch;

  private CelestialFrame frame;
  private String lastSystem = "";
  private @Nullable String lastYear;

  FrameChoice(Table table, Field longitude, Field latitude) {
    this.table = table;
    heading = table.heading(longitude);
    try {
      CelestialFrame stated = ofColumn(longitude, latitude);
      byRow = stated == null && (table.has(Field.EQUINOX) || table.has(Field.FRAME));
      frame = stated != null ? stated : ofKeywords();
      boolean unstated = stated == null && !byRow && frame.equals(CelestialFrame.ICRS);
      byEpoch = unstated && table.heading(Field.REF_EPOCH).key().equals("epoch");
      if (unstated && !table.parameter(Rows.MENTIONED_FRAME).isEmpty()) {
        doubt("The text above the table mentions " + table.parameter(Rows.MENTIONED_FRAME));
      }
    } catch (IllegalArgumentException e) {
      throw table.refusal("column %s %s. %s.".formatted(heading.name(), e.getMessage(), MEND));
    }
    if (!byRow) {
      note();
    }
  }

  /** The frame that the user means by a text such as fk4 or fk5:J1975. */
  static CelestialFrame named(String text) {

    return of(text, text.matches("(?i)fk.*") ? text.substring(3).replace(":", "") : "");
  }

  /** The epoch that a column's name states, as in RA_J2016 and (ICRS,J2000/2000); else NaN. */
  static double epochInName(String name) {
    Matcher year = NAMED_YEAR.matcher(name);
    while (year.find()) {
      if (isEpoch(name, year)) {
        return Double.parseDouble(year.group(3));
      }
    }
    return Double.NaN;
  }

  /** The frame of the current row. */
  CelestialFrame frame() {
    if (byRow || byEpoch) {
      Cell equinox = table.cell(Field.EQUINOX);
      String year = byEpoch ? oldEpoch() : equinox.isEmpty() ? "" : equinox.text();
      // A column called frame may as well number the exposures.
      String given = table.cell(Field.FRAME).text();
      String system =
          table.heading(Field.FRAME).key().startsWith("rade") && !Words.isNull(given)
              ? given
              : system(given);
      if (!system.equals(lastSystem) || !year.equals(lastYear)) {
        lastSystem = system;
        lastYear = year;
        try {
          frame =
              (system + year).isEmpty()
                  ? ofKeywords()
                  : of(system.isEmpty() ? system(year) : system, year);
        } catch (IllegalArgumentException e) {
          throw table.badRow("the position %s. %s.".formatted(e.getMessage(), MEND));
        }
        note();
      }
    }
    return frame;
  }

  /** The current row's epoch if it is written like an equinox of the FK4; else empty. */
  private String oldEpoch() {
    Object value = table.cell(Field.REF_EPOCH).value();
    if (value instanceof String text && text.startsWith("B") && YEAR.matcher(text).matches()) {
      return text;
    } else if (value instanceof Number number
        ? number.doubleValue() == 1950
        : value instanceof String text && text.startsWith("1950") && text.matches("1950[.,]?0*")) {
      doubt("The column of epochs has 1950, which may be meant as the equinox");
    }
    return "";
  }

  private void doubt(String reason) {
    table.note(reason + ". The coordinates were read as ICRS; if they are FK4, give --frame fk4.");
  }

  private void note() {
    if (!frame.equals(CelestialFrame.ICRS) && table.options().frame().isEmpty()) {
      table.note(
          "The coordinates are %s, and were converted to ICRS (--frame names another frame)."
              .formatted(frame.name()));
    }
  }

  private @Nullable CelestialFrame ofColumn(Field longitude, Field latitude) {
    String shortName = Words.key(heading.name().substring(heading.name().lastIndexOf('.') + 1));
    if (!table.options().frame().isEmpty()) {
      return named(table.options().frame());
    } else if (ColumnSearch.isOtherLongitude(heading)) {
      throw new IllegalArgumentException("is ecliptic or supergalactic, which is not read");
    } else if (longitude == Field.GLON
        || GALACTIC_NAME.matcher(shortName).matches()
        || heading.get(Fact.UCD).startsWith("pos.galactic")) {
      return CelestialFrame.GALACTIC;
    }
    CelestialFrame byName = ofName(heading.name());
    CelestialFrame ofLatitude = ofName(table.heading(latitude).name());
    if (byName != null && ofLatitude != null && !byName.name().equals(ofLatitude.name())) {
      throw table.refusal(
          "columns %s and %s are in different frames. Name a pair with --column ra=NAME --column dec=NAME."
              .formatted(heading.name(), table.heading(latitude).name()));
    }
    boolean declared = !(heading.get(Fact.FRAME) + heading.get(Fact.EQUINOX)).isEmpty();
    boolean refined =
        heading.key().endsWith("2000") && heading.get(Fact.FRAME).matches("(?i)(eq_)?fk5");
    if (declared && (byName == null || refined)) {
      return of(heading.get(Fact.FRAME), byName == null ? heading.get(Fact.EQUINOX) : "");
    }
    if (longitude == Field.COORDINATES && byName == null) {
      table.note(
          "Column %s states no frame, and was read as ICRS (see --frame)."
              .formatted(heading.name()));
    }
    return byName != null ? byName : ofDescription(heading.get(Fact.DESCRIPTION));
  }

  private static @Nullable CelestialFrame ofName(String name) {
    String system = name.matches("(?is).*(icr[sf]|fk[45]|\\((gal|ecl)).*") ? system(name) : "";
    Matcher year = NAMED_YEAR.matcher(name);
    if (!year.find()) {
      return system.isEmpty() ? null : of(system, "");
    } else if (isEpoch(name, year)) {
      return of(system, "");
    }
    double value = Double.parseDouble(year.group(3));
    if (system.isEmpty() && value >= FIRST_FK5_YEAR && value != 2000) {
      throw new IllegalArgumentException("names a year that may be an equinox or an epoch");
    }
    return of(system, year.group(2) + year.group(3));
  }

  private static boolean isEpoch(String name, Matcher year) {
    return year.group(1) != null
        || name.startsWith("/", year.start() - 1)
        || MISSION_EPOCHS.contains(Double.parseDouble(year.group(3)));
  }

  /** Prose is trusted only where it names an equinox of the FK4's time, or the FK4 itself. */
  private static @Nullable CelestialFrame ofDescription(String description) {
    Matcher equinox = DESCRIBED_EQUINOX.matcher(description);
    if (description.contains("ICRS") || description.matches("(?s).*(\\(|Eq\\w*[= ])J?2000.*")) {
      return CelestialFrame.ICRS;
    } else if (equinox.find() && equinox.group(1).matches("(?i)B.*|1(8|9[0-7]).*")) {
      return of("", equinox.group(1));
    }
    return description.contains("(FK4") ? of("fk4", "") : null;
  }

  private CelestialFrame ofKeywords() {
    // RADESYS can mean nothing else, so a frame in it that is not known is refused by its name.
    String named = table.parameter("radesys", "radecsys");
    String system =
        named.isEmpty() ? system(table.parameter("frame", "coordsys", "coosys")) : named;
    // A keyword that says Galactic does not speak of columns that are called ra and dec.
    boolean ours = table.isChosen(Field.RA) || !system(system).matches(".*(gal|ecl)");
    String equinox = table.parameter("equinox");
    return of(ours ? system : "", YEAR.matcher(equinox).matches() ? equinox : "");
  }

  private static String system(String text) {
    if (text.isEmpty()) {
      return text;
    }
    Matcher system = SYSTEM.matcher(text);
    return system.find() ? system.group().toLowerCase(Locale.ROOT) : "";
  }

  /** Either text may be empty. A failure's message continues a sentence about the position. */
  private static CelestialFrame of(String name, String equinox) {
    String system = system(name);
    if (system.startsWith("icr")) {
      return CelestialFrame.ICRS;
    } else if (system.equals("gal") && !name.matches("(?i).*galacto.*")) {
      return CelestialFrame.GALACTIC;
    } else if ((!name.isEmpty() && !system.startsWith("fk")) || name.matches("(?i).*no.?e.*")) {
      throw new IllegalArgumentException(
          "is in the frame " + Words.shown(name) + ", which is not read");
    }
    Matcher parts = YEAR.matcher(equinox.strip());
    boolean dated = parts.matches();
    double year = dated ? Double.parseDouble(parts.group(2)) : system.equals("fk4") ? 1950 : 2000;
    if ((!dated && !equinox.isBlank() && system(equinox).isEmpty())
        || Math.abs(year - 2000) > 300) {
      throw new IllegalArgumentException(
          "has the equinox \""
              + Words.shown(equinox)
              + "\", which is no year such as B1950 or J2000");
    }
    String letter = dated ? parts.group(1).toUpperCase(Locale.ROOT) : "";
    boolean old = letter.equals("B") || (letter.isEmpty() && year < FIRST_FK5_YEAR);
    // astropy's B1950 comes as the Julian year 1949.9998; a whole J1950 is a slip for B1950.
    if (system.equals("fk4") || (system.isEmpty() && (old || year == 1950))) {
      boolean julian = letter.equals("J") && year != Math.rint(year);
      return CelestialFrame.fk4(julian ? 2 * year - Tcb.julianYearOfBesselian(year) : year);
    }
    return system.isEmpty() && year == 2000 ? CelestialFrame.ICRS : CelestialFrame.fk5(year);
  }
}
