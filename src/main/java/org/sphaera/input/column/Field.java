package org.sphaera.input.column;

import static org.sphaera.input.column.Quantity.COORDINATE;
import static org.sphaera.input.column.Quantity.Form.EASTWARD;
import static org.sphaera.input.column.Quantity.INSTANT;
import static org.sphaera.input.column.Quantity.NONE;
import static org.sphaera.input.column.Quantity.dispensable;
import static org.sphaera.input.column.Quantity.measured;
import static org.sphaera.input.column.Quantity.strict;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Units;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.format.Unit;

/**
 * Every column that a reader looks for: its {@link Quantity}, its other usual names with the most
 * trusted first, a pattern for further names, and one for its UCDs. A kind of table is a list of
 * these. A name after an equals sign counts only with its first letter in that case.
 *
 * <p>The order counts: some layouts take a range of neighbours. So put a new column with those of
 * its own table, and outside the five errors and the ten correlations.
 */
public enum Field {
  SOURCE_ID(
      NONE,
      "source gaia_source_id gaia_id id hip designation name main_id source_name star object"
          + " identifier star_id star_name object_id object_name objid target target_id target_name iers_name iers_designation",
      "(gaia)?e?dr\\d(source)?id|gaiae?dr\\d(name)?|sourceid(gaia)?e?dr\\d",
      "meta\\.id;meta\\.main|id_main"),

  // A catalogue.
  RA(
      COORDINATE,
      "ra_icrs ra_j2000 ra2000 right_ascension alpha α",
      "",
      "pos\\.eq\\.ra(;meta\\.main)?|pos_eq_ra(_main)?"),
  DEC(
      COORDINATE,
      "de de_icrs dec_icrs de_j2000 dec_j2000 de2000 dec2000 decl declination delta δ",
      "",
      "pos\\.eq\\.dec(;meta\\.main)?|pos_eq_dec(_main)?"),
  RA_HMS(COORDINATE, ""),
  DEC_DMS(COORDINATE, "de_dms"),
  RA_DEG(dispensable(null).within(360).usually(0, 360), ""),
  RA_RAD(dispensable(null).within(7), ""),
  RA_HOURS("ra_h ra_hh ra_hr ra_hour ra_hrs ra_d ra ra_deg"),
  RA_MINUTES("ra_m ra_mm ra_min ra_minute ra_mins"),
  RA_SECONDS("ra_s ra_ss ra_sec ra_second ra_secs"),
  DEC_SIGN("de- dec- dec_sgn de_sgn de_sign sign"),
  DEC_DEGREES("de_d dec_d dec_dd de_dd dec_degree dec_deg de_deg dec de"),
  DEC_MINUTES("de_m dec_m dec_mm de_mm dec_min de_min dec_minute dec_mins dec_arcmin de_arcmin"),
  DEC_SECONDS("de_s dec_s dec_ss de_ss dec_sec de_sec dec_second dec_secs dec_arcsec de_arcsec"),
  GLON(
      COORDINATE,
      "l gal_l gal_lon gal_long galactic_l galactic_longitude lii",
      "",
      "pos\\.galactic\\.lon(;meta\\.main)?"),
  GLAT(
      COORDINATE,
      "b gal_b gal_lat galactic_b galactic_latitude bii",
      "",
      "pos\\.galactic\\.lat(;meta\\.main)?"),
  COORDINATES(
      NONE,
      "coord coords skycoord ra_dec",
      "coord(inates|s)?(icrs|fk[45]|gal|ecl|deg|[jb]?\\d++)*+",
      ""),
  FRAME("radesys radecsys coosys coordsys"),
  EQUINOX("equin"),
  PARALLAX(
      strict(Unit.MAS).within(1e4).usually(-0.9, 900),
      "plx plx_value sy_plx ϖ π",
      "",
      "pos\\.parallax(\\.trig)?(;meta\\.main)?"),
  DISTANCE(dispensable(Unit.PARSEC).within(0.1, Double.MAX_VALUE).usually(0, 9998), "dist"),
  PMRA(
      Shared.MOTION.as(EASTWARD),
      "pmra_cosdec pmra_star pmra_cosde mu_ra mu_alpha sy_pmra",
      "",
      "pos\\.pm;pos\\.eq\\.ra(;meta\\.main)?"),
  PMDEC(
      Shared.MOTION, "pmde mu_dec mu_delta sy_pmdec", "", "pos\\.pm;pos\\.eq\\.dec(;meta\\.main)?"),
  PM_L(Shared.MOTION, "pm_l_cosb pm_glon", "", "pos\\.pm;pos\\.galactic\\.lon"),
  PM_B(Shared.MOTION, "pm_glat", "", "pos\\.pm;pos\\.galactic\\.lat"),
  PM("proper_motions"),
  RADIAL_VELOCITY(
      dispensable(Unit.KM_PER_S).within(Units.LIGHT_KM_S).usually(-998, 998),
      "rv_used_in_astrometry dr2_radial_velocity rv rv_dr2 hrv rv_value rvz_radvel radvel rvel vrad",
      "",
      "spect\\.dopplerveloc(\\.opt)?(;(pos\\.(helio|bary)centric|em\\.opt(\\.\\w)?|meta\\.main))*|phys\\.veloc;pos\\.(helio|bary)centric"),
  REF_EPOCH(
      INSTANT,
      "reference_epoch pos_epoch position_epoch epoch obstime",
      "",
      "meta\\.ref;time\\.epoch"),
  PHOT_G_MEAN_MAG(Shared.MAGNITUDE, "gmag g_mean_mag magnitude mag vmag hpmag mag_g mag_v"),
  NU_EFF(dispensable(null), "nu_eff_used_in_astrometry effective_wavenumber"),
  PSEUDOCOLOUR(dispensable(null), "pseudocolor pscol astrometric_pseudo_colour"),
  BP_RP(dispensable(Unit.MAG).within(9), ""),
  FRAME_REFERENCE(dispensable(null), ""),

  // Its errors. Those of Hipparcos, e_RAdeg and e_RArad, are in mas whatever their names suggest.
  RA_ERROR(RA, "e_ra_icrs e_radeg e_rarad"),
  DEC_ERROR(DEC, "e_de_icrs e_dedeg e_derad e_decdeg"),
  PARALLAX_ERROR(PARALLAX, ""),
  PMRA_ERROR(PMRA, ""),
  PMDEC_ERROR(PMDEC, ""),
  RADIAL_VELOCITY_ERROR(RADIAL_VELOCITY, ""),
  PARALLAX_OVER_ERROR(dispensable(Unit.ONE).usually(-98, 9998), "rplx"),
  PARALLAX_HELD(dispensable(null), ""),
  RA_DEC_CORR(Shared.CORRELATION, "radecor de:ra"),
  RA_PARALLAX_CORR(Shared.CORRELATION, "raplxcor plx:ra"),
  RA_PMRA_CORR(Shared.CORRELATION, "rapmracor pmra:ra"),
  RA_PMDEC_CORR(Shared.CORRELATION, "rapmdecor pmde:ra"),
  DEC_PARALLAX_CORR(Shared.CORRELATION, "deplxcor plx:de"),
  DEC_PMRA_CORR(Shared.CORRELATION, "depmracor pmra:de"),
  DEC_PMDEC_CORR(Shared.CORRELATION, "depmdecor pmde:de"),
  PARALLAX_PMRA_CORR(Shared.CORRELATION, "plxpmracor pmra:plx"),
  PARALLAX_PMDEC_CORR(Shared.CORRELATION, "plxpmdecor pmde:plx"),
  PMRA_PMDEC_CORR(Shared.CORRELATION, "pmrapmdecor pmde:pmra"),

  // A star's orbit and acceleration.
  PERIOD(
      strict(Unit.DAY).within(0, 1e9).usually(0, 9998),
      "per orbital_period p_orb p",
      "",
      "time\\.period"),
  ECCENTRICITY(
      strict(Unit.ONE).within(0, 0.99999).usually(0, 1),
      "ecc e",
      "",
      "src\\.orbital\\.eccentricity"),
  T_PERIASTRON(INSTANT, "t_peri t_p periastron_time time_periastron t0"),
  A0(Shared.OFFSET, "a_0 a_phot semi_major_axis sma"),
  INCLINATION(Shared.TURN, "inc incl i", "", "src\\.orbital\\.inclination"),
  ARG_PERIASTRON(
      Shared.TURN, "arg_peri argument_of_periastron =omega =ω", "", "src\\.orbital\\.periastron"),
  NODE(Shared.TURN, "nodeangle ascending_node big_omega =Omega =Ω", "", "src\\.orbital\\.node"),
  A_THIELE_INNES(Shared.OFFSET, "ati"),
  B_THIELE_INNES(Shared.OFFSET, "bti"),
  F_THIELE_INNES(Shared.OFFSET, "fti"),
  G_THIELE_INNES(Shared.OFFSET, "gti"),
  ACCEL_RA(strict(Unit.MAS_PER_YEAR2).within(1e5).as(EASTWARD), "acc_ra acceleration_ra dpmra"),
  ACCEL_DEC(
      strict(Unit.MAS_PER_YEAR2).within(1e5),
      "accel_de acc_dec acc_de acceleration_dec dpmde dpmdec"),
  DERIV_ACCEL_RA(strict(Unit.MAS_PER_YEAR3).within(1e5).as(EASTWARD), "jerk_ra ddpmra"),
  DERIV_ACCEL_DEC(
      strict(Unit.MAS_PER_YEAR3).within(1e5), "deriv_accel_de jerk_dec jerk_de ddpmde ddpmdec"),

  // Epoch astrometry.
  OBS_TIME_TCB(
      INSTANT,
      "obs_time time t jd_tcb bjd jd mjd julian_date julian_year year epoch t_ast t_obs"
          + " decimal_year date_obs date datetime relative_time tcb",
      "(time|obstime|t)?(b|h|m|bm|bt|bk)?jd(tcb|tdb|tt|utc|obs)?(\\d*|int|integer|day|whole)|(time|t|date)(tcb|tdb|tt|utc|iso)"
          + "|(time|t)?(days|years|yr|seconds|ns)(since|from).*",
      "time\\.epoch(;meta\\.main|;obs)?"),
  OBS_TIME_BARY_CORR(measured(Unit.NANOSECOND).usually(-9998, 9998), ""),
  CENTROID_POS_AL(
      measured(Unit.MAS).usually(-998, 998), "pos_al w al abscissa w_al al_pos ast_obs"),
  CENTROID_POS_ERROR_AL(
      CENTROID_POS_AL,
      "pos_error_al sigma_w sigma_al w_error w_err sigma error err e_w al_err al_error w_al_err ast_err sigw sig_w"),
  SCAN_POS_ANGLE(
      measured(Unit.DEG).usually(-360, 360), "scan_angle psi theta scan_pa scan_position_angle"),
  SIN_SCAN_POS_ANGLE(measured(null), "sin_theta sin_psi sin_scan_angle spsi"),
  COS_SCAN_POS_ANGLE(measured(null), "cos_theta cos_psi cos_scan_angle cpsi"),
  PARALLAX_FACTOR_AL(measured(null), "parallax_factor plx_factor plx_factor_al pf"),
  USED_BY_AGIS_AL("used"),
  OUTLIER_FLAG("outlier flag"),
  RA0(COORDINATE, ""),
  DEC0(COORDINATE, ""),
  TRANSIT_ID(""),
  CCD("ccd_strip strip ccd_id ccd_index ccd_number ccd_name component_index"),
  ZETA(dispensable(Unit.DEG), ""),
  COLOUR_FACTOR_AL(dispensable(null).usually(-998, 998), "color_factor_al"),
  AGIS_SOURCE_EXCESS_NOISE(dispensable(Unit.MAS).within(0, Double.MAX_VALUE), ""),
  G_MAG(Shared.MAGNITUDE, "phot_g_mean_mag"),

  // A time series, and a column that is only kept by its name.
  VALUE(measured(null), ""),
  VALUE_ERROR(VALUE, "error err sigma"),
  KEPT(measured(null).usually(-998, 9998), ""),

  // Observations, the attitude and gaps.
  FOV("field_of_view"),
  CCD_ROW(""),
  CCD_STRIP(""),
  DIRECTION(""),
  FIELD_ANGLE(measured(Unit.RAD).within(2 * Math.PI).usually(-1, 1), ""),
  ERROR(FIELD_ANGLE, "sigma"),
  QX(""),
  QY(""),
  QZ(""),
  QW(""),
  CORRECTION_X(Shared.OFFSET, ""),
  CORRECTION_Y(Shared.OFFSET, ""),
  CORRECTION_Z(Shared.OFFSET, ""),
  OBSERVER_X(Shared.PLACE, ""),
  OBSERVER_Y(Shared.PLACE, ""),
  OBSERVER_Z(Shared.PLACE, ""),
  OBSERVER_VX(Shared.SPEED, ""),
  OBSERVER_VY(Shared.SPEED, ""),
  OBSERVER_VZ(Shared.SPEED, ""),
  PLANETS(""),
  START(INSTANT, "begin from t_start gap_start", "", "time\\.start"),
  END(INSTANT, "stop to t_end t_stop gap_end", "", "time\\.end");

  /** The quantities that several fields have. */
  private static final class Shared {
    static final Quantity MOTION = strict(Unit.MAS_PER_YEAR).within(1e5).usually(-9998, 9998);
    static final Quantity MAGNITUDE = dispensable(Unit.MAG).within(50);
    static final Quantity CORRELATION = measured(Unit.ONE).within(1).usually(-1, 1);
    static final Quantity OFFSET = strict(Unit.MAS).within(1e7).usually(-998, 998);
    static final Quantity TURN = strict(Unit.DEG).within(720).usually(-360, 360);
    static final Quantity PLACE = strict(Unit.AU).within(1000);
    static final Quantity SPEED = strict(Unit.KM_PER_S).within(1000);
  }

  /**
   * One of a field's usual names.
   *
   * @param rank lower for a more trusted name
   * @param unit with which the name ends; may be empty
   * @param initial with which the column's name must begin; may be empty
   */
  public record Spelling(int rank, String unit, String initial) {}

  /** Beyond the rank of any usual name. */
  public static final int RANKS = 1 << 16;

  private static final Map<Field, Field> ERRORS = new EnumMap<>(Field.class);

  static {
    Stream.of(values())
        .filter(field -> field.errorOf != null)
        .forEach(field -> ERRORS.put(field.errorOf, field));
  }

  private final String label = name().toLowerCase(Locale.ROOT);
  private final String names;
  private final @Nullable Field errorOf;
  private final @Nullable Pattern otherKeys;
  private final @Nullable Pattern ucds;

  @SuppressWarnings("ImmutableEnumChecker") // A record of numbers and enums.
  private final Quantity quantity;

  @SuppressWarnings("ImmutableEnumChecker") // Filled by the constructor alone.
  private final Map<String, Spelling> spellings = new HashMap<>();

  Field(String aliases) {
    this(NONE, aliases);
  }

  Field(Quantity quantity, String aliases) {
    this(quantity, aliases, "", "");
  }

  Field(Quantity quantity, String aliases, String otherKeys, String ucds) {
    this(quantity, aliases, otherKeys, ucds, null);
  }

  /** The standard error of a field. Its usual names and its UCDs follow from that field's. */
  Field(Field value, String aliases) {
    this(
        value.quantity.error(value.label.equals("ra")),
        aliases
            + value.names.replaceAll(
                "\\S+", " e_$0 $0_error $0_err sigma_$0 $0_sigma err_$0 $0_uncertainty $0_unc"),
        "",
        value.ucds == null ? "" : "stat\\.error;(" + value.ucds.pattern() + ")",
        value);
  }

  Field(Quantity quantity, String aliases, String otherKeys, String ucds, @Nullable Field errorOf) {
    this.quantity = quantity;
    this.errorOf = errorOf;
    this.otherKeys = otherKeys.isEmpty() ? null : Pattern.compile(otherKeys);
    this.ucds = ucds.isEmpty() ? null : Pattern.compile(ucds, Pattern.CASE_INSENSITIVE);
    names = (label + " " + aliases).strip();
    int rank = 0;
    List<String> endings = quantity.endings();
    for (String alias : names.split(" +", -1)) {
      String key = Words.key(alias);
      for (String unit : endings) {
        // One letter after a short name makes another word: ALd, bh, td.
        if (unit.length() != 1 || key.length() > 1) {
          // Sexagesimal columns are coarser as a rule, so any decimal one comes before them.
          boolean coarse = List.of("h", "d", "hms", "dms").contains(unit);
          Spelling spelling =
              new Spelling(
                  rank++ + (coarse ? RANKS / 2 : 0),
                  unit,
                  alias.startsWith("=") ? alias.substring(1, 2) : "");
          spellings.putIfAbsent(key + unit, spelling);
          if (unit.length() > 2) {
            spellings.putIfAbsent(key + "in" + unit, spelling);
          }
        }
      }
    }
  }

  /** The field that the user means by our name of it. */
  public static Field named(String name) {
    for (Field field : values()) {
      if (Words.key(field.name()).equals(Words.key(name))) {
        return field;
      }
    }
    String known = Stream.of(values()).map(Field::label).collect(Collectors.joining(", "));
    throw new BadInputException(
        "--column " + name + ": unknown name. The names are " + known + ".");
  }

  /** Our name, as in the tables that we write. */
  public String label() {
    return label;
  }

  public Quantity quantity() {
    return quantity;
  }

  /** The field of this one's standard error; null if it has none. */
  public @Nullable Field error() {
    return ERRORS.get(this);
  }

  /** How a {@link Words#key} spells this field; null if it does not. */
  public @Nullable Spelling spelling(String key) {
    Spelling usual = spellings.get(key);
    boolean other = usual == null && otherKeys != null && otherKeys.matcher(key).matches();
    return other ? new Spelling(RANKS - 1, "", "") : usual;
  }

  public boolean hasUcd(String ucd) {
    return ucds != null && !ucd.isEmpty() && ucds.matcher(ucd.replace(" ", "")).matches();
  }
}
