package org.sphaera.input.mission;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sphaera.file.Words;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.ColumnSearch;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.mission.TimeSeries;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Unit;
import org.sphaera.table.read.Findings;

/** Reads a time series: a column of times, and one of values. */
public final class SeriesReader {
  public static final Layout LAYOUT =
      new Layout(
          "a time series", List.of(Field.OBS_TIME_TCB), List.of(Field.VALUE, Field.VALUE_ERROR));

  private SeriesReader() {}

  /** The samples by time. Rows may come in any order, and those without a value are passed over. */
  public static TimeSeries read(
      String name, Path file, ReadOptions options, Consumer<String> notes) {
    SortedMap<Long, Double> samples = new TreeMap<>();
    Findings findings =
        Table.read(
            file,
            LAYOUT,
            ColumnSearch.shared(options, ReadOptions.DEFAULT),
            table -> {
              TimeColumn times = TimeColumn.ofMeasurements(table, Field.OBS_TIME_TCB);
              findValues(name, table);
              while (table.next()) {
                Cell cell = table.cell(Field.VALUE);
                double value =
                    cell.text().matches("(?i)true|false")
                        ? cell.flag() ? 1 : 0
                        : table.value(Field.VALUE);
                if (Double.isNaN(value) || times.isMissing(table.cell(Field.OBS_TIME_TCB))) {
                  table
                      .tally("row", "had no value, and the series goes straight across")
                      .add(table.place());
                } else if (samples.computeIfAbsent(
                        times.instant(table.cell(Field.OBS_TIME_TCB)), time -> value)
                    != value) {
                  throw table.badRow(
                      "this time has another value in an earlier row; remove one of them.");
                }
              }
            });
    if (samples.size() < 2) {
      throw findings.refusal("a time series needs values at two times or more.");
    }
    findings.report().notes(file).forEach(notes);
    return new TimeSeries(
        samples.keySet().stream().mapToLong(t -> t).toArray(),
        samples.values().stream().mapToDouble(v -> v).toArray());
  }

  /**
   * The column that the user names, or that has the series' name, or is called value, or is the
   * only other one.
   */
  private static void findValues(String name, Table table) {
    List<Heading> headings = table.headings();
    List<String> taken =
        Stream.of(Field.OBS_TIME_TCB, Field.VALUE_ERROR)
            .map(field -> table.heading(field).name())
            .toList();
    List<Heading> others =
        headings.stream().filter(other -> !taken.contains(other.name())).toList();
    String key = Words.key(name);
    Optional<Heading> found =
        others.stream()
            .filter(
                other ->
                    other.key().equals(key)
                        || (other.key().startsWith(key)
                            && Unit.isKnown(other.key().substring(key.length()))))
            .findFirst()
            .or(() -> others.stream().filter(only -> others.size() == 1).findFirst());
    if (found.isPresent() && !table.isChosen(Field.VALUE)) {
      table.assign(Field.VALUE, headings.indexOf(found.get()));
    } else if (!table.has(Field.VALUE)) {
      throw table.refusal(
          "it is not clear which column has the values; call it %s or value, or give --column value=NAME."
              .formatted(name));
    }
  }
}
