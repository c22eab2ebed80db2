package org.sphaera.input.epoch;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.sphaera.table.write.Column;

/**
 * The 37 columns of Gaia DR4's epoch astrometry in the archive's order, and then one of Sphaera's
 * own. A run stores rows by these numbers, so a new column goes to the end.
 */
public enum ArchiveColumn {
  SOLUTION_ID(Column.Type.LONG, ""),
  SOURCE_ID(Column.Type.ID, "", "meta.id;meta.main", "Source identifier"),
  TRANSIT_ID(Column.Type.LONG, "", "meta.id", "Holds the field and the CCD row"),
  RA0(Column.Type.DOUBLE, "deg", "pos.eq.ra", "Right ascension of the local plane's origin"),
  DEC0(Column.Type.DOUBLE, "deg", "pos.eq.dec", "Its declination"),
  AGIS_SOURCE_EXCESS_NOISE(Column.Type.DOUBLE, "mas", "stat.value", "Excess noise of the source"),
  OBS_TIME_TCB(Column.Type.LONG_ARRAY, "ns", "time.epoch", "At the satellite, TCB from J2010.0"),
  OBS_TIME_BARY_CORR(Column.Type.DOUBLE, "ns", "time", "To add for the barycentric time"),
  SCAN_POS_ANGLE(Column.Type.DOUBLE_ARRAY, "deg", "pos.posAng", "Position angle of the scan"),
  ZETA(Column.Type.DOUBLE, "deg", "pos", "AC field angle"),
  PARALLAX_FACTOR_AL(Column.Type.DOUBLE, "", "arith.factor", "AL shift per unit of parallax"),
  PARALLAX_FACTOR_AC(Column.Type.DOUBLE, ""),
  COLOUR_FACTOR_AL(Column.Type.DOUBLE_ARRAY, ""),
  COLOUR_FACTOR_AC(Column.Type.DOUBLE_ARRAY, ""),
  NU_EFF_USED_IN_ASTROMETRY(Column.Type.DOUBLE, "um**-1"),
  NU_EFF_ERROR(Column.Type.DOUBLE, "um**-1"),
  CENTROID_POS_AL(Column.Type.DOUBLE_ARRAY, "mas", "pos", "AL position in the local plane"),
  CENTROID_POS_AC(Column.Type.DOUBLE_ARRAY, "mas"),
  CALCULATED_POS_AC(Column.Type.DOUBLE_ARRAY, "mas"),
  CENTROID_POS_ERROR_AL(
      Column.Type.DOUBLE_ARRAY, "mas", "stat.error", "With the attitude's excess noise"),
  CENTROID_POS_ERROR_AC(Column.Type.DOUBLE_ARRAY, "mas"),
  USED_BY_AGIS_AL(Column.Type.BOOLEAN_ARRAY, "", "meta.code", "False for an outlier"),
  USED_BY_AGIS_AC(Column.Type.BOOLEAN_ARRAY, ""),
  TRANSIT_ACQ_FLAGS(Column.Type.LONG, ""),
  TRANSIT_PROC_FLAGS(Column.Type.LONG, ""),
  CCD_PROC_FLAGS(Column.Type.LONG_ARRAY, ""),
  MULTIPEAK(Column.Type.BOOLEAN, ""),
  BLENDED(Column.Type.BOOLEAN, ""),
  IPD_ERROR_AL(Column.Type.DOUBLE_ARRAY, "mas"),
  IPD_ERROR_AC(Column.Type.DOUBLE_ARRAY, "mas"),
  G_MAG(Column.Type.DOUBLE, "mag", "phot.mag;em.opt", "Magnitude, as given"),
  G_CLASS(Column.Type.LONG, ""),
  GATES(Column.Type.LONG_ARRAY, ""),
  SOURCE_DIST_TO_LAST_CI(Column.Type.DOUBLE_ARRAY, "pixel"),
  AC_RATE(Column.Type.DOUBLE, "pixel.s**-1"),
  SUB_PIXEL_COORD(Column.Type.DOUBLE_ARRAY, "pixel"),
  MU(Column.Type.DOUBLE_ARRAY, "pixel"),
  RADIAL_VELOCITY(Column.Type.DOUBLE, "km/s", "spect.dopplerVeloc", "Radial velocity, as given");

  /** As a table is written with them. */
  public static final List<Column> ALL = Stream.of(values()).map(one -> one.column).toList();

  @SuppressWarnings("ImmutableEnumChecker") // A record of strings and an enum.
  final Column column;

  ArchiveColumn(Column.Type type, String unit) {
    this(type, unit, "", "");
  }

  ArchiveColumn(Column.Type type, String unit, String ucd, String description) {
    column = new Column(name().toLowerCase(Locale.ROOT), type, unit, ucd, description);
  }

  public static Optional<ArchiveColumn> named(String name) {
    return Stream.of(values()).filter(one -> one.column.name().equals(name)).findFirst();
  }

  /** Its place in a row. */
  @SuppressWarnings("EnumOrdinal") // The order is the archive's, and is part of the stored form.
  int number() {
    return ordinal();
  }

  boolean isReal() {
    return column.type().element() == Column.Type.DOUBLE;
  }
}
