package org.sphaera.table;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;

/** Every column that a reader looks for, with its other usual names, the most trusted first. */
enum Field {
  SOURCE_ID(
      "source gaia_source_id gaia_id id hip designation name main_id source_name star object"),

  RA("ra_icrs ra_j2000 ra2000 right_ascension alpha"),
  DEC("de de_icrs dec_icrs de_j2000 dec_j2000 de2000 dec2000 decl declination delta"),
  RA_HMS(""),
  DEC_DMS("de_dms"),
  PARALLAX("plx plx_value"),
  PMRA("pmra_cosdec pmra_star"),
  PMDEC("pmde"),
  RADIAL_VELOCITY("dr2_radial_velocity rv rv_dr2 hrv rv_value"),
  REF_EPOCH("epoch"),
  PHOT_G_MEAN_MAG("gmag g_mean_mag magnitude mag vmag hpmag"),
  FRAME_REFERENCE(""),

  OBS_TIME_TCB("obs_time time t jd_tcb bjd jd mjd julian_date julian_year year epoch"),
  OBS_TIME_BARY_CORR(""),
  CENTROID_POS_AL("pos_al w al abscissa"),
  CENTROID_POS_ERROR_AL("pos_error_al sigma_w sigma_al w_error w_err sigma error"),
  SCAN_POS_ANGLE("scan_angle psi theta"),
  PARALLAX_FACTOR_AL("parallax_factor plx_factor"),
  USED_BY_AGIS_AL("used"),
  OUTLIER_FLAG("outlier flag"),
  RA0(""),
  DEC0(""),
  TRANSIT_ID(""),
  ZETA(""),
  COLOUR_FACTOR_AL("color_factor_al"),
  AGIS_SOURCE_EXCESS_NOISE(""),
  G_MAG("phot_g_mean_mag"),

  FOV("field_of_view"),
  CCD_ROW(""),
  CCD_STRIP(""),
  DIRECTION(""),
  FIELD_ANGLE(""),
  ERROR("field_angle_error sigma"),

  QX(""),
  QY(""),
  QZ(""),
  QW(""),
  CORRECTION_X(""),
  CORRECTION_Y(""),
  CORRECTION_Z(""),
  OBSERVER_X(""),
  OBSERVER_Y(""),
  OBSERVER_Z(""),
  OBSERVER_VX(""),
  OBSERVER_VY(""),
  OBSERVER_VZ(""),

  START("begin"),
  END("stop");

  @SuppressWarnings("ImmutableEnumChecker") // Stream.toList is unmodifiable.
  private final List<String> keys;

  Field(String aliases) {
    keys = Stream.of((name() + " " + aliases).strip().split(" ")).map(Heading::key).toList();
  }

  /** The field that the user means by our name of it. */
  static Field named(String name) {
    for (Field field : values()) {
      if (field.keys.get(0).equals(Heading.key(name))) {
        return field;
      }
    }
    String known = Stream.of(values()).map(Field::label).collect(Collectors.joining(", "));
    throw new BadInputException(
        "--column " + name + ": unknown name. The names are " + known + ".");
  }

  /** Our name, as in the tables that we write. */
  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Our name and the aliases, each as a {@link Heading#key}. */
  List<String> keys() {
    return keys;
  }
}
