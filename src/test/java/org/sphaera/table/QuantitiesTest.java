package org.sphaera.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sphaera.astrometry.Tcb;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Quantity;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.table.format.Unit;
import org.sphaera.table.read.Findings;

/** Every rule of the reader, for every quantity that is declared. */
class QuantitiesTest extends TableFixture {
  private record Read(double value, String notes) {}

  /** The positions and the times have readers of their own on top, and their own tests below. */
  static Stream<Field> numbers() {
    return Stream.of(Field.values())
        .filter(
            field ->
                field.quantity().unit() != null
                    && field.quantity().form() != Quantity.Form.INSTANT);
  }

  static Stream<Field> withErrors() {
    return Stream.of(Field.values())
        .filter(field -> field.error() != null && field.quantity().unit() != null);
  }

  static Stream<Field> instants() {
    return Stream.of(Field.values())
        .filter(field -> field.quantity().form() == Quantity.Form.INSTANT);
  }

  private Read read(Field field, String text, ReadOptions options, ToDoubleFunction<Table> reader)
      throws IOException {
    Layout layout =
        new Layout(
            "a test",
            List.of(Field.FOV),
            Stream.concat(Stream.of(field), Stream.ofNullable(field.error())).toList());
    double[] last = {0};
    Findings findings =
        Table.read(
            file("fov," + text.replace("\n", "\nP,")),
            layout,
            options,
            table -> {
              while (table.next()) {
                last[0] = reader.applyAsDouble(table);
              }
            });
    return new Read(last[0], String.join(" ", findings.report().notes()));
  }

  private Read read(Field field, String text) throws IOException {
    return read(field, text, ReadOptions.DEFAULT, table -> table.value(field));
  }

  /** Another unit than the field's own, and how many of the field's it is. */
  private static Map.Entry<String, Double> otherUnit(Field field) {
    Unit unit = field.quantity().unit();
    Map<Unit, Map.Entry<String, Double>> others = new HashMap<>();
    others.put(Unit.DEG, Map.entry("arcmin", 1 / 60.0));
    others.put(Unit.RAD, Map.entry("deg", Math.PI / 180));
    others.put(Unit.MAS, Map.entry("uas", 1e-3));
    others.put(Unit.MAS_PER_YEAR, Map.entry("uas/yr", 1e-3));
    others.put(Unit.MAS_PER_YEAR2, Map.entry("uas/yr2", 1e-3));
    others.put(Unit.MAS_PER_YEAR3, Map.entry("uas/yr3", 1e-3));
    others.put(Unit.KM_PER_S, Map.entry("m/s", 1e-3));
    others.put(Unit.AU, Map.entry("km", 1 / 149_597_870.7));
    others.put(Unit.PARSEC, Map.entry("kpc", 1e3));
    others.put(Unit.DAY, Map.entry("yr", 365.25));
    others.put(Unit.NANOSECOND, Map.entry("s", 1e9));
    others.put(Unit.MAG, Map.entry("mmag", 1e-3));
    others.put(Unit.ONE, Map.entry("percent", 0.01));
    return others.get(unit);
  }

  @ParameterizedTest
  @MethodSource("numbers")
  void anySpellingAndAnyWayToGiveAUnitIsRead(Field field) throws IOException {
    String name = field.label();
    String unit = otherUnit(field).getKey();
    assertThat(read(field, name + "\n0.5")).isEqualTo(new Read(0.5, ""));
    assertThat(read(field, name.toUpperCase(Locale.ROOT).replace('_', ' ') + "\n0.5").value)
        .isEqualTo(0.5);
    Read chosen =
        read(field, "mine\n0.5", column(name, "mine:" + unit), table -> table.value(field));
    assertThat(chosen.notes).contains(name + " from mine");
    assertThat(
            new double[] {
              read(field, name + " [" + unit + "]\n0.5").value,
              read(field, name + "_" + unit.replace('/', '_') + "\n0.5").value,
              chosen.value
            })
        .containsOnly(
            new double[] {0.5 * otherUnit(field).getValue()},
            within(1e-12 * otherUnit(field).getValue()));
    assertThat(read(field, name + "\n0.5", column(name, "none"), table -> table.value(field)).value)
        .isNaN();
  }

  @ParameterizedTest
  @MethodSource("numbers")
  void aColumnOfAnotherDimensionIsPassedOverByName(Field field) throws IOException {
    String unit = field.quantity().unit().equals(Unit.MAG) ? "mas" : "mag";
    Read read = read(field, field.label() + " [" + unit + "]\n0.5");
    assertThat(read.value).isNaN();
    assertThat(read.notes).contains("Passed over " + field.label() + " in " + unit);
  }

  @ParameterizedTest
  @MethodSource("numbers")
  void noPlaceholderCountsAsAValue(Field field) throws IOException {
    for (String cell : List.of("", "masked", "NaN", "1e20")) {
      assertThat(read(field, field.label() + ",x\n" + cell + ",1").value).as(cell).isNaN();
    }
    for (String cell : List.of("-9999", "-99999.9", "99999")) {
      if (field.quantity().need() == Quantity.Need.STRICT) {
        assertThatThrownBy(() -> read(field, field.label() + "\n" + cell))
            .hasMessageContaining("placeholder");
      } else {
        Read read = read(field, field.label() + "\n" + cell);
        assertThat(read.value).as(cell).isNaN();
        assertThat(read.notes).contains("no usable value");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("withErrors")
  void zeroWithAnErrorOfZeroIsNotMeasured(Field field) throws IOException {
    for (String error :
        List.of(field.error().label(), "e_" + field.label(), field.label() + "_err")) {
      String header = field.label() + "," + error + "\n";
      assertThat(read(field, header + "0.0,0").notes).contains("not measured");
      assertThat(read(field, header + "0.0,0").value).isNaN();
      assertThat(read(field, header + "0.0,0.1").value).isZero();
    }
  }

  @ParameterizedTest
  @MethodSource("withErrors")
  void digitsThatAreCoarserThanTheErrorsAreNoted(Field field) throws IOException {
    for (int decimals : new int[] {1, 12}) {
      String rows =
          new SplittableRandom(1)
              .doubles(60, 1, 6)
              .mapToObj(value -> String.format(Locale.ROOT, "\n%." + decimals + "f,0.02", value))
              .collect(Collectors.joining());
      Read read =
          read(
              field,
              field.label() + "," + field.error().label() + rows,
              ReadOptions.DEFAULT,
              table -> table.error(field, table.value(field)));
      assertThat(read.notes.contains("too few digits")).isEqualTo(decimals == 1);
    }
  }

  @ParameterizedTest
  @MethodSource("instants")
  void aTimeMayHaveAnyOrigin(Field field) throws IOException {
    ToDoubleFunction<Table> year =
        table -> {
          TimeColumn times = TimeColumn.ofMeasurements(table, field);
          return times.isMissing(table.cell(field))
              ? Double.NaN
              : Tcb.julianYear(times.instant(table.cell(field)));
        };
    for (String column :
        List.of("\n2457389.0", "_mjd\n57388.5", " [yr]\n2016.0", " [d since 2015.0]\n365.25")) {
      assertThat(read(field, field.label() + column, ReadOptions.DEFAULT, year).value)
          .as(column)
          .isCloseTo(2016, within(1e-9));
    }
    assertThat(read(field, "mine\n-1.5", column(field.label(), "mine:yr-since-2017.5"), year).value)
        .isCloseTo(2016, within(1e-9));
    assertThat(read(field, field.label() + "\n-9999", ReadOptions.DEFAULT, year).value).isNaN();
  }
}
