package org.sphaera.table.mission;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.column.FurtherColumns;
import org.sphaera.table.column.Layout;
import org.sphaera.table.column.Table;
import org.sphaera.table.column.TimeColumn;
import org.sphaera.table.format.Field;
import org.sphaera.table.format.Heading;
import org.sphaera.table.input.Findings;

/** Reads a time series: a column of times, and one of values. */
public final class SeriesReader {
  private static final Layout LAYOUT =
      new Layout("a time series", List.of(Field.OBS_TIME_TCB), List.of());

  private SeriesReader() {}

  /** The samples by time. Rows may come in any order, and those without a value are passed over. */
  public static SortedMap<Long, Double> read(
      String name, Path file, ReadOptions options, Consumer<String> notes) {
    SortedMap<Long, Double> samples = new TreeMap<>();
    Findings findings =
        Table.read(
            file,
            LAYOUT,
            new ReadOptions(Map.of(), options.encoding()),
            table -> {
              TimeColumn times = TimeColumn.ofMeasurements(table, Field.OBS_TIME_TCB);
              FurtherColumns values = valueColumn(name, table);
              while (table.next()) {
                double value = values.read().get(values.names().get(0));
                if (Double.isNaN(value)) {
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
    return samples;
  }

  /**
   * The column that has the series' name, or is called value, or is the only one beside the time.
   */
  private static FurtherColumns valueColumn(String name, Table table) {
    String time = table.heading(Field.OBS_TIME_TCB).name();
    List<String> others =
        table.headings().stream().map(Heading::name).filter(other -> !other.equals(time)).toList();
    FurtherColumns found =
        new FurtherColumns(table, others.size() == 1 ? others : List.of(name, Field.VALUE.label()));
    if (found.names().isEmpty()) {
      throw table.refusal(
          "it is not clear which column has the values; call it %s or value.".formatted(name));
    }
    return new FurtherColumns(table, found.names().subList(0, 1));
  }
}
