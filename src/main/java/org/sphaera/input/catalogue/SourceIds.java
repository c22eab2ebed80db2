package org.sphaera.input.catalogue;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sphaera.file.Words;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.format.Heading;
import org.sphaera.table.read.Findings;

/** Reads a list of sources: any table with a column of ids. */
public final class SourceIds {
  public static final Layout LAYOUT =
      new Layout("a list of sources", List.of(Field.SOURCE_ID), List.of());

  private SourceIds() {}

  /** The ids in the file's order, each once. Empty cells are passed over. */
  public static List<String> read(Path file, ReadOptions options) {
    return read(file, options, note -> {});
  }

  /** Like {@link #read(Path, ReadOptions)}; what was passed over goes to {@code notes}. */
  public static List<String> read(Path file, ReadOptions options, Consumer<String> notes) {
    return groups(file, "", options, notes).getOrDefault("", List.of());
  }

  /**
   * Likewise by the values of a column, in the order in which those appear; without a column's name
   * all are one group.
   */
  public static Map<String, List<String>> groups(
      Path file, String column, ReadOptions options, Consumer<String> notes) {
    Map<String, Set<String>> groups = new LinkedHashMap<>();
    Findings findings =
        Table.read(
            file,
            LAYOUT,
            options,
            table -> {
              Supplier<Cell> names = column.isEmpty() ? null : table.column(find(table, column));
              while (table.next()) {
                Cell cell = table.cell(Field.SOURCE_ID);
                String group = names == null ? "" : names.get().text();
                if (cell.value() instanceof String text ? text.isBlank() : cell.isEmpty()) {
                  table.tally("row", "had no id and could not be used").add(table.place());
                } else if (names != null && group.isBlank()) {
                  table
                      .tally("row", "had no " + column + " and could not be used")
                      .add(table.place());
                } else if (!groups
                    .computeIfAbsent(group, unused -> new LinkedHashSet<>())
                    .add(cell.id())) {
                  table.tally("row", "repeated an id, which counts once").add(cell.id());
                }
              }
            });
    findings.report().notes(file).forEach(notes);
    Map<String, List<String>> lists = new LinkedHashMap<>();
    groups.forEach((name, ids) -> lists.put(name, List.copyOf(ids)));
    return lists;
  }

  private static int find(Table table, String column) {
    List<String> names = table.headings().stream().map(Heading::name).toList();
    return IntStream.range(0, names.size())
        .filter(i -> Words.key(names.get(i)).equals(Words.key(column)))
        .findFirst()
        .orElseThrow(
            () ->
                table.refusal(
                    "it has no column %s for --by. Its columns are %s."
                        .formatted(
                            Words.shown(column), Words.shown(String.join(", ", names), 200))));
  }
}
