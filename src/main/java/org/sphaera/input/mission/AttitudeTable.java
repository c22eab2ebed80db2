package org.sphaera.input.mission;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.read.ReadReport;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.MappedWriter;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** Reads and writes the attitude, a row for each instant. */
public final class AttitudeTable {
  private static final double NORM_TOLERANCE = 1e-3;

  private static final List<Field> CORRECTION =
      List.of(Field.CORRECTION_X, Field.CORRECTION_Y, Field.CORRECTION_Z);
  private static final List<Field> ORBIT =
      List.of(
          Field.OBSERVER_X,
          Field.OBSERVER_Y,
          Field.OBSERVER_Z,
          Field.OBSERVER_VX,
          Field.OBSERVER_VY,
          Field.OBSERVER_VZ);

  public static final Layout LAYOUT =
      new Layout(
          "an attitude table",
          List.of(Field.OBS_TIME_TCB, Field.QX, Field.QY, Field.QZ, Field.QW),
          List.copyOf(EnumSet.range(Field.CORRECTION_X, Field.PLANETS)));

  private static final List<Column> COLUMNS =
      List.of(
          Column.TIME,
          component("x"),
          component("y"),
          component("z"),
          component("w"),
          correction("x"),
          correction("y"),
          correction("z"),
          orbit("x", "AU"),
          orbit("y", "AU"),
          orbit("z", "AU"),
          orbit("vx", "km/s"),
          orbit("vy", "km/s"),
          orbit("vz", "km/s"),
          new Column(
              "planets",
              Column.Type.BOOLEAN,
              "",
              "meta.code",
              "Whether the planets have deflected the measured light"));

  private AttitudeTable() {}

  /** Hands each row to {@code rows}, in the file's order and with its quaternion as written. */
  public static ReadReport read(Path file, ReadOptions options, Consumer<AttitudeRow> rows) {
    return Table.read(file, LAYOUT, options, table -> read(table, rows)).report();
  }

  private static void read(Table table, Consumer<AttitudeRow> rows) {
    TimeColumn times = TimeColumn.exact(table, Field.OBS_TIME_TCB);
    Occurrences noCorrection = table.tally("row", "had an empty correction; 0 was used");
    while (table.next()) {
      double[] uas = new double[CORRECTION.size()];
      boolean complete = true;
      for (int i = 0; i < uas.length; i++) {
        double mas = table.value(CORRECTION.get(i));
        uas[i] = Double.isNaN(mas) ? 0 : mas * Units.UAS_PER_MAS;
        complete &= !Double.isNaN(mas) || !table.has(CORRECTION.get(i));
      }
      if (!complete) {
        noCorrection.add(table.place());
        table.findings().completed++;
      }
      rows.accept(
          new AttitudeRow(
              times.instant(table.cell(Field.OBS_TIME_TCB)),
              quaternion(table),
              new Vec3(uas[0], uas[1], uas[2]),
              observer(table),
              table.cell(Field.PLANETS).isEmpty() || table.cell(Field.PLANETS).flag()));
    }
    times.finish();
  }

  /** A writer; see {@link TableWriter#open} for the formats. */
  public static RowWriter<AttitudeRow> writer(Path file) {
    return new MappedWriter<>(TableWriter.open(file, COLUMNS, false), AttitudeTable::cells);
  }

  private static Quaternion quaternion(Table table) {
    double x = table.cell(Field.QX).number();
    double y = table.cell(Field.QY).number();
    double z = table.cell(Field.QZ).number();
    double w = table.cell(Field.QW).number();
    double norm = Math.sqrt(x * x + y * y + z * z + w * w);
    if (Math.abs(norm - 1) > NORM_TOLERANCE) {
      throw table.badRow(
          "the quaternion has the norm "
              + norm
              + ". Columns qx, qy, qz and qw must hold a unit quaternion.");
    }
    return new Quaternion(x, y, z, w);
  }

  private static AttitudeRow.@Nullable OrbitState observer(Table table) {
    double[] v = ORBIT.stream().mapToDouble(table::value).toArray();
    long empty = Arrays.stream(v).filter(Double::isNaN).count();
    if (empty == ORBIT.size()) {
      return null;
    } else if (empty > 0) {
      throw table.badRow(
          "the orbit is incomplete. Give all of observer_x, observer_y, observer_z, observer_vx, observer_vy and observer_vz, or none.");
    }

    return new AttitudeRow.OrbitState(new Vec3(v[0], v[1], v[2]), new Vec3(v[3], v[4], v[5]));
  }

  private static Column orbit(String component, String unit) {
    String ucd = component.startsWith("v") ? "phys.veloc" : "pos.cartesian." + component;
    return Column.number(
        "observer_" + component, unit, ucd, "Barycentric " + component + " of the satellite");
  }

  private static Object[] cells(AttitudeRow row) {
    Vec3 unknown = new Vec3(Double.NaN, Double.NaN, Double.NaN);
    AttitudeRow.OrbitState observer = row.observer();
    Vec3 position = observer == null ? unknown : observer.positionAu();
    Vec3 velocity = observer == null ? unknown : observer.velocityKmS();
    Quaternion q = row.attitude();
    Vec3 uas = row.correctionUas();
    return new Object[] {
      row.time(),
      q.x(),
      q.y(),
      q.z(),
      q.w(),
      uas.x() / Units.UAS_PER_MAS,
      uas.y() / Units.UAS_PER_MAS,
      uas.z() / Units.UAS_PER_MAS,
      position.x(),
      position.y(),
      position.z(),
      velocity.x(),
      velocity.y(),
      velocity.z(),
      row.planets()
    };
  }

  private static Column component(String axis) {
    return Column.number("q" + axis, "", "pos", "Quaternion from instrument axes to ICRS, " + axis);
  }

  private static Column correction(String axis) {
    return Column.number(
        "correction_" + axis,
        "mas",
        "pos;arith.diff",
        "Correction included in the quaternion, about " + axis);
  }
}
