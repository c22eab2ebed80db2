package org.sphaera.table;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Units;
import org.sphaera.astrometry.Vec3;

/** Reads and writes the attitude, a row for each instant. */
public final class AttitudeTable {
  private static final double NORM_TOLERANCE = 1e-3;

  private static final Layout LAYOUT =
      new Layout(
          "an attitude table",
          List.of(Field.OBS_TIME_TCB, Field.QX, Field.QY, Field.QZ, Field.QW),
          List.of(Field.CORRECTION_X, Field.CORRECTION_Y, Field.CORRECTION_Z));

  private static final List<Column> COLUMNS =
      List.of(
          Column.TIME,
          component("x"),
          component("y"),
          component("z"),
          component("w"),
          correction("x"),
          correction("y"),
          correction("z"));

  private AttitudeTable() {}

  /** Hands each row to {@code rows}, in the file's order and with its quaternion as written. */
  public static ReadReport read(Path file, ReadOptions options, Consumer<AttitudeRow> rows) {
    try (Table table = Table.open(file, LAYOUT, options)) {
      TimeScale.requireNanoseconds(table, Field.OBS_TIME_TCB);
      List<Field> axes = LAYOUT.optional();
      double[] toUas =
          axes.stream()
              .mapToDouble(axis -> table.factor(axis, Unit.MAS) * Units.UAS_PER_MAS)
              .toArray();
      Tally noCorrection = new Tally("row", "had an empty correction; 0 was used");
      while (table.next()) {
        double[] uas = new double[axes.size()];
        boolean complete = true;
        for (int i = 0; i < uas.length; i++) {
          Cell cell = table.cell(axes.get(i));
          uas[i] = cell.isEmpty() ? 0 : cell.number() * toUas[i];
          complete &= !cell.isEmpty() || !table.has(axes.get(i));
        }
        if (!complete) {
          noCorrection.add(table.place());
        }
        rows.accept(
            new AttitudeRow(
                table.cell(Field.OBS_TIME_TCB).integer(),
                quaternion(table),
                new Vec3(uas[0], uas[1], uas[2])));
      }
      table.note(noCorrection);
      return table.report(0, noCorrection.count());
    }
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

  private static Object[] cells(AttitudeRow row) {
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
      uas.z() / Units.UAS_PER_MAS
    };
  }

  private static Column component(String axis) {
    return new Column(
        "q" + axis,
        Column.Type.DOUBLE,
        "",
        "pos",
        "Quaternion from instrument axes to ICRS, " + axis);
  }

  private static Column correction(String axis) {
    return new Column(
        "correction_" + axis,
        Column.Type.DOUBLE,
        "mas",
        "pos;arith.diff",
        "Correction included in the quaternion, about " + axis);
  }
}
