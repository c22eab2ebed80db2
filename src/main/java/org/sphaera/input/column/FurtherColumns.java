package org.sphaera.input.column;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sphaera.astrometry.NamedValues;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.format.Heading;

/** Columns of numbers that a table's layout does not know, and that are kept by their names. */
public final class FurtherColumns {

  private final Table table;
  private final List<String> names;

  private final List<Heading> headings;
  private final List<Supplier<Cell>> cells;

  /** Those of the wanted names that the table has, in any letter case. */
  public FurtherColumns(Table table, List<String> wanted) {
    this.table = table;
    List<String> keys = table.headings().stream().map(Heading::key).toList();
    names = List.copyOf(wanted.stream().filter(name -> keys.contains(Words.key(name))).toList());
    List<Integer> places = names.stream().map(name -> keys.indexOf(Words.key(name))).toList();
    headings = places.stream().map(table.headings()::get).toList();
    cells = places.stream().map(table::column).toList();
  }

  public List<String> names() {
    return names;
  }

  /** The values in the current row. */
  public NamedValues read() {
    return names.isEmpty()
        ? NamedValues.NONE
        : new NamedValues(
            names, IntStream.range(0, names.size()).mapToDouble(n -> number(n, cell(n))).toArray());
  }

  /** For each column, the elements of the current row's array, or else its one value. */
  public double[][] readArrays() {
    double[][] arrays = new double[names.size()][];
    Arrays.setAll(
        arrays,
        n -> {
          Cell cell = cell(n);
          return Objects.requireNonNullElse(cell.elements(), List.of(cell)).stream()
              .mapToDouble(element -> number(n, element))
              .toArray();
        });
    return arrays;
  }

  private Cell cell(int column) {
    return cells.get(column).get();
  }

  /** True and false count as 1 and 0. */
  private double number(int column, Cell cell) {
    try {
      return cell.quantity();
    } catch (BadInputException noNumber) {
      if (cell.text().matches("(?i)true|false|t|f")) {
        return cell.flag() ? 1 : 0;
      }
      throw table.badRow(
          "%s \"%s\" is not a finite number; give one, or leave the cell empty."
              .formatted(headings.get(column).name(), Words.shown(cell.text())));
    }
  }
}
