package org.sphaera.input.catalogue;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.EpochAstrometry;
import org.sphaera.astrometry.KeplerOrbit;
import org.sphaera.astrometry.Star;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.astrometry.Wobble;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Unit;

/** Reads the orbits and the accelerations of a catalogue's stars. */
final class WobbleColumns {
  static final List<Field> FIELDS = List.copyOf(EnumSet.range(Field.PERIOD, Field.DERIV_ACCEL_DEC));

  private static final Set<Field> THIELE_INNES =
      EnumSet.range(Field.A_THIELE_INNES, Field.G_THIELE_INNES);
  private static final Set<Field> ANGLES = EnumSet.range(Field.INCLINATION, Field.NODE);

  private final Table table;
  private final @Nullable TimeColumn periastra;

  // What a look at all the orbits has shown.
  private final Set<Double> fractionalAngles = new HashSet<>();
  private double largestAngle;
  private boolean beyondItsPeriod;

  WobbleColumns(Table table) {
    this.table = table;
    // In VizieR's Gaia DR3, A0 is the extinction.
    Heading size = table.heading(Field.A0);
    if (size.name().equals("A0")
        && Unit.isBlank(size.unit())
        && !table.isChosen(Field.A0)
        && (!table.has(Field.INCLINATION) || table.has(Field.A_THIELE_INNES))) {
      table.assign(Field.A0, -1);
    }
    boolean orbits = table.has(Field.A0) || THIELE_INNES.stream().anyMatch(table::has);
    periastra = orbits ? TimeColumn.ofEvents(table, Field.T_PERIASTRON) : null;
    if (periastra != null) {
      survey(periastra);
    }
  }

  /** Of the current row's star. */
  Wobble read(Star star) {
    double epoch = Double.isNaN(star.epoch()) ? EpochAstrometry.DR4_EPOCH : star.epoch();
    KeplerOrbit orbit = hasOrbit(table) ? orbit(star, epoch) : null;
    Cell period = table.cell(Field.PERIOD);
    if (orbit == null && !period.isEmpty() && !period.isZero()) {
      table
          .tally("star", "had a period, but neither a0 nor Thiele-Innes elements, and so no orbit")
          .add(star.id());
    }
    return new Wobble(
        orbit,
        epoch,
        pair(Field.ACCEL_RA, Field.ACCEL_DEC, star),
        pair(Field.DERIV_ACCEL_RA, Field.DERIV_ACCEL_DEC, star));
  }

  /** Only all the rows together tell days from years, and radians from degrees. */
  private void survey(TimeColumn times) {
    table.lookAhead(
        row -> {
          if (!hasOrbit(row)) {
            return;
          }
          Cell time = row.cell(Field.T_PERIASTRON);
          if (!times.isMissing(time)) {
            times.narrow(time);
            beyondItsPeriod |= times.exceeds(time, row.value(Field.PERIOD));
          }
          for (Field field : ANGLES) {
            double angle = Unit.isBlank(row.heading(field).unit()) ? Math.abs(row.value(field)) : 0;
            largestAngle = angle > largestAngle ? angle : largestAngle;
            if (angle % 1 > 0 && fractionalAngles.size() < 2) {
              fractionalAngles.add(angle);
            }
          }
        });
    // Days from the reference epoch lead to the nearest periastron, or to the next.
    if (beyondItsPeriod) {
      times.preferAbsolute();
    }
    if (largestAngle <= 2 * Math.PI && fractionalAngles.size() > 1) {
      throw table.refusal(
          "the orbits' angles have no unit, and look like radians. Give the unit with%s (or :deg)."
              .formatted(
                  ANGLES.stream()
                      .filter(table::has)
                      .map(
                          field ->
                              " --column %s=%s:rad"
                                  .formatted(field.label(), table.heading(field).name()))
                      .collect(Collectors.joining())));
    }
  }

  private static boolean hasOrbit(Table row) {
    return hasThieleInnes(row) || Math.abs(row.value(Field.A0)) > 0;
  }

  private static boolean hasThieleInnes(Table row) {
    return THIELE_INNES.stream().anyMatch(field -> Math.abs(row.value(field)) > 0);
  }

  private KeplerOrbit orbit(Star star, double epoch) {
    double period = table.value(Field.PERIOD);
    if (!(period > 0)) {
      throw table.badRow(
          "the star has the size of an orbit, but no period. Give one in days, name its column with --column period=NAME, or if the size is something else, give --column a0=none.");
    }
    double[] elements =
        hasThieleInnes(table)
            ? THIELE_INNES.stream().mapToDouble(field -> element(field, star)).toArray()
            : KeplerOrbit.thieleInnes(
                table.value(Field.A0),
                element(Field.INCLINATION, star),
                element(Field.ARG_PERIASTRON, star),
                element(Field.NODE, star));
    return new KeplerOrbit(
        period,
        element(Field.ECCENTRICITY, star),
        periastron(star, epoch),
        elements[0],
        elements[1],
        elements[2],
        elements[3]);
  }

  private double periastron(Star star, double epoch) {
    TimeColumn times = Objects.requireNonNull(periastra);
    Cell cell = table.cell(Field.T_PERIASTRON);
    if (times.isMissing(cell)) {
      table.tally("orbit", "had no t_periastron; the reference epoch was used").add(star.id());
      return epoch;
    }
    long instant = times.instant(cell);
    if (!times.isRelative(cell)) {
      return Tcb.julianYear(instant);
    } else if (Double.isNaN(star.epoch()) && table.hasColumn("nsssolutiontype", "nssmodel")) {
      throw cell.refusal(
          "counts from the archive's reference epoch, which the table does not give. For Gaia DR3, give --epoch 2016");
    }
    return epoch + (double) instant / Tcb.YEAR;
  }

  private double element(Field field, Star star) {
    double value = table.value(field);
    if (Double.isNaN(value)) {
      table.tally("orbit", "had no " + field.label() + "; 0 was used").add(star.id());
      return 0;
    }
    return value;
  }

  private Vec3 pair(Field east, Field north, Star star) {
    double x = table.eastward(east, table.value(east), star.astrometry().dec());
    double y = table.value(north);
    if (Double.isNaN(x) != Double.isNaN(y)) {
      table
          .tally("star", "had no " + (Double.isNaN(x) ? east : north).label() + "; 0 was used")
          .add(star.id());
    }
    return new Vec3(Double.isNaN(x) ? 0 : x, Double.isNaN(y) ? 0 : y, 0);
  }
}
