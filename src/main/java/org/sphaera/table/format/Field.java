package org.sphaera.table.format;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;

/** Every column that a reader looks for, with its other usual names, the most trusted first. */
public enum Field {
  SOURCE_ID(
      Ending.NONE,
      "source gaia_source_id gaia_id id hip designation name main_id source_name star object"
          + " identifier star_id star_name object_id object_name objid target target_id target_name",
      "(gaia)?e?dr\\d(source)?id|gaiae?dr\\d(name)?|sourceid(gaia)?e?dr\\d",
      "meta\\.id;meta\\.main|id_main"),

  RA(
      Ending.ANGLE,
      "ra_icrs ra_j2000 ra2000 right_ascension alpha α",
      "",
      "pos\\.eq\\.ra(;meta\\.main)?|pos_eq_ra(_main)?"),
  DEC(
      Ending.ANGLE,
      "de de_icrs dec_icrs de_j2000 dec_j2000 de2000 dec2000 decl declination delta δ",
      "",
      "pos\\.eq\\.dec(;meta\\.main)?|pos_eq_dec(_main)?"),
  RA_HMS(Ending.ANGLE, ""),
  DEC_DMS(Ending.ANGLE, "de_dms"),
  RA_DEG(""),
  RA_RAD(""),
  RA_HOURS("ra_h ra_hh ra_hr ra_hour ra_hrs ra_d ra ra_deg"),
  RA_MINUTES("ra_m ra_mm ra_min ra_minute ra_mins"),
  RA_SECONDS("ra_s ra_ss ra_sec ra_second ra_secs"),
  DEC_SIGN("de- dec- dec_sgn de_sgn de_sign sign"),
  DEC_DEGREES("de_d dec_d dec_dd de_dd dec_degree dec_deg de_deg dec de"),
  DEC_MINUTES("de_m dec_m dec_mm de_mm dec_min de_min dec_minute dec_mins dec_arcmin de_arcmin"),
  DEC_SECONDS("de_s dec_s dec_ss de_ss dec_sec de_sec dec_second dec_secs dec_arcsec de_arcsec"),
  GLON(
      Ending.ANGLE,
      "l gal_l gal_lon gal_long galactic_l galactic_longitude lii",
      "",
      "pos\\.galactic\\.lon(;meta\\.main)?"),
  GLAT(
      Ending.ANGLE,
      "b gal_b gal_lat galactic_b galactic_latitude bii",
      "",
      "pos\\.galactic\\.lat(;meta\\.main)?"),
  COORDINATES(
      Ending.NONE,
      "coord coords skycoord ra_dec",
      "coord(inates|s)?(icrs|fk[45]|gal|ecl|deg|[jb]?\\d++)*+",
      ""),
  FRAME("radesys radecsys coosys coordsys"),
  EQUINOX("equin"),
  PARALLAX(Ending.ANGLE, "plx plx_value sy_plx ϖ π", "", "pos\\.parallax(\\.trig)?(;meta\\.main)?"),
  DISTANCE("dist"),
  PMRA(
      Ending.MOTION,
      "pmra_cosdec pmra_star pmra_cosde mu_ra mu_alpha sy_pmra",
      "",
      "pos\\.pm;pos\\.eq\\.ra(;meta\\.main)?"),
  PMDEC(
      Ending.MOTION, "pmde mu_dec mu_delta sy_pmdec", "", "pos\\.pm;pos\\.eq\\.dec(;meta\\.main)?"),
  PM_L(Ending.MOTION, "pm_l_cosb pm_glon", "", "pos\\.pm;pos\\.galactic\\.lon"),
  PM_B(Ending.MOTION, "pm_glat", "", "pos\\.pm;pos\\.galactic\\.lat"),
  PM("proper_motions"),
  RADIAL_VELOCITY(
      Ending.VELOCITY,
      "rv_used_in_astrometry dr2_radial_velocity rv rv_dr2 hrv rv_value rvz_radvel radvel rvel vrad",
      "",
      "spect\\.dopplerveloc(\\.opt)?(;(pos\\.(helio|bary)centric|em\\.opt(\\.\\w)?|meta\\.main))*|phys\\.veloc;pos\\.(helio|bary)centric"),
  REF_EPOCH(Ending.TIME, "reference_epoch epoch obstime", "", "meta\\.ref;time\\.epoch"),
  PHOT_G_MEAN_MAG("gmag g_mean_mag magnitude mag vmag hpmag mag_g mag_v"),
  NU_EFF("nu_eff_used_in_astrometry effective_wavenumber"),
  PSEUDOCOLOUR("pseudocolor pscol astrometric_pseudo_colour"),
  BP_RP(""),
  FRAME_REFERENCE(""),

  // The errors of Hipparcos, e_RAdeg and e_RArad, are in mas whatever their names suggest.
  RA_ERROR(Ending.SMALL_ANGLE, "e_ra_icrs e_radeg e_rarad e_ra e_raj2000 ra_err"),
  DEC_ERROR(Ending.SMALL_ANGLE, "e_de_icrs e_dedeg e_derad e_de e_dec e_dej2000 dec_err"),
  PARALLAX_ERROR(Ending.SMALL_ANGLE, "e_plx plx_err plx_error parallax_err"),
  PMRA_ERROR(Ending.MOTION, "e_pmra pmra_err"),
  PMDEC_ERROR(Ending.MOTION, "e_pmde e_pmdec pmdec_err"),
  RA_DEC_CORR("radecor de:ra"),
  RA_PARALLAX_CORR("raplxcor plx:ra"),
  RA_PMRA_CORR("rapmracor pmra:ra"),
  RA_PMDEC_CORR("rapmdecor pmde:ra"),
  DEC_PARALLAX_CORR("deplxcor plx:de"),
  DEC_PMRA_CORR("depmracor pmra:de"),
  DEC_PMDEC_CORR("depmdecor pmde:de"),
  PARALLAX_PMRA_CORR("plxpmracor pmra:plx"),
  PARALLAX_PMDEC_CORR("plxpmdecor pmde:plx"),
  PMRA_PMDEC_CORR("pmrapmdecor pmde:pmra"),

  OBS_TIME_TCB(
      Ending.TIME,
      "obs_time time t jd_tcb bjd jd mjd julian_date julian_year year epoch t_ast t_obs"
          + " decimal_year date_obs date datetime relative_time tcb",
      "(time|obstime|t)?(b|h|m|bm|bt|bk)?jd(tcb|tdb|tt|utc|obs)?(\\d*|int|integer|day|whole)|(time|t|date)(tcb|tdb|tt|utc|iso)"
          + "|(time|t)?(days|years|yr|seconds|ns)(since|from).*",
      "time\\.epoch(;meta\\.main|;obs)?"),
  OBS_TIME_BARY_CORR(Ending.TIME, ""),
  CENTROID_POS_AL(Ending.ANGLE, "pos_al w al abscissa w_al al_pos ast_obs"),
  CENTROID_POS_ERROR_AL(
      Ending.ANGLE,
      "pos_error_al sigma_w sigma_al w_error w_err sigma error err e_w al_err al_error w_al_err ast_err sigw sig_w"),
  SCAN_POS_ANGLE(Ending.ANGLE, "scan_angle psi theta scan_pa scan_position_angle"),
  SIN_SCAN_POS_ANGLE("sin_theta sin_psi sin_scan_angle spsi"),
  COS_SCAN_POS_ANGLE("cos_theta cos_psi cos_scan_angle cpsi"),
  PARALLAX_FACTOR_AL("parallax_factor plx_factor plx_factor_al pf"),
  USED_BY_AGIS_AL("used"),
  OUTLIER_FLAG("outlier flag"),
  RA0(Ending.ANGLE, ""),
  DEC0(Ending.ANGLE, ""),
  TRANSIT_ID(""),
  CCD("ccd_strip strip ccd_id ccd_index ccd_number ccd_name component_index"),
  ZETA(Ending.ANGLE, ""),
  COLOUR_FACTOR_AL("color_factor_al"),
  AGIS_SOURCE_EXCESS_NOISE(Ending.ANGLE, ""),
  G_MAG("phot_g_mean_mag"),

  VALUE(""),
  FOV("field_of_view"),
  CCD_ROW(""),
  CCD_STRIP(""),
  DIRECTION(""),
  FIELD_ANGLE(Ending.ANGLE, ""),
  ERROR(Ending.ANGLE, "field_angle_error sigma"),

  QX(""),
  QY(""),
  QZ(""),
  QW(""),
  CORRECTION_X(Ending.ANGLE, ""),
  CORRECTION_Y(Ending.ANGLE, ""),
  CORRECTION_Z(Ending.ANGLE, ""),
  OBSERVER_X(Ending.LENGTH, ""),
  OBSERVER_Y(Ending.LENGTH, ""),
  OBSERVER_Z(Ending.LENGTH, ""),
  OBSERVER_VX(Ending.VELOCITY, ""),
  OBSERVER_VY(Ending.VELOCITY, ""),
  OBSERVER_VZ(Ending.VELOCITY, ""),

  START(Ending.TIME, "begin from t_start gap_start", "", "time\\.start"),
  END(Ending.TIME, "stop to t_end t_stop gap_end", "", "time\\.end");

  /** The units that may end a name, as in RAdeg and start_jd. */
  public enum Ending {
    NONE(""),
    ANGLE(
        "deg rad arcsec mas uas hours hms dms degrees radians arcmin muas milliarcsec microarcsec arcseconds hour hr hrs h d"),
    SMALL_ANGLE("mas uas arcsec"),
    MOTION(
        "masyr masperyr masperyear uasyr uasperyr arcsecyr arcsecperyr arcsecperyear asyr degyr radyr mas uas arcsec"),
    LENGTH("au km m"),
    VELOCITY("kms kmpers kmsec ms mpers"),
    TIME("ns jd mjd year yr rev bjd years jyear days day d s obmt utc tcb tdb iso date time");

    private final String units;

    Ending(String units) {
      this.units = units;
    }

    public List<String> units() {
      return Stream.concat(Stream.of(""), Stream.of(units.split(" "))).distinct().toList();
    }
  }

  /**
   * One of a field's usual names.
   *
   * @param rank lower for a more trusted name
   * @param unit with which the name ends; may be empty
   */
  public record Spelling(int rank, String unit) {}

  /** Beyond the rank of any usual name. */
  public static final int RANKS = 1 << 16;

  private final String label = name().toLowerCase(Locale.ROOT);
  private final Ending ending;
  private final @Nullable Pattern otherKeys;
  private final @Nullable Pattern ucds;

  @SuppressWarnings("ImmutableEnumChecker") // Filled by the constructor alone.
  private final Map<String, Spelling> spellings = new HashMap<>();

  Field(String aliases) {
    this(Ending.NONE, aliases);
  }

  Field(Ending ending, String aliases) {
    this(ending, aliases, "", "");
  }

  Field(Ending ending, String aliases, String otherKeys, String ucds) {
    this.ending = ending;
    this.otherKeys = otherKeys.isEmpty() ? null : Pattern.compile(otherKeys);
    this.ucds = ucds.isEmpty() ? null : Pattern.compile(ucds, Pattern.CASE_INSENSITIVE);
    int rank = 0;
    for (String alias : (name() + " " + aliases).strip().split(" ", -1)) {
      for (String unit : ending.units()) {
        // One letter after a short name makes another word: ALd, bh, td.
        if (unit.length() != 1 || alias.length() > 1) {
          // Sexagesimal columns are coarser as a rule, so any decimal one comes before them.
          boolean coarse = unit.matches("[hd](ms)?");
          Spelling spelling = new Spelling(rank++ + (coarse ? RANKS / 2 : 0), unit);
          spellings.putIfAbsent(Words.key(alias) + unit, spelling);
          if (unit.length() > 2) {
            spellings.putIfAbsent(Words.key(alias) + "in" + unit, spelling);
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

  public Ending ending() {
    return ending;
  }

  /** How a {@link Words#key} spells this field; null if it does not. */
  public @Nullable Spelling spelling(String key) {
    Spelling usual = spellings.get(key);
    boolean other = usual == null && otherKeys != null && otherKeys.matcher(key).matches();
    return other ? new Spelling(RANKS - 1, "") : usual;
  }

  public boolean hasUcd(String ucd) {
    return ucds != null && !ucd.isEmpty() && ucds.matcher(ucd.replace(" ", "")).matches();
  }
}
