package org.sphaera.table.catalogue;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.column.Cell;
import org.sphaera.table.column.Layout;
import org.sphaera.table.column.Table;
import org.sphaera.table.format.Field;
import org.sphaera.table.input.Findings;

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
    Set<String> ids = new LinkedHashSet<>();
    Findings findings =
        Table.read(
            file,
            LAYOUT,
            options,
            table -> {
              while (table.next()) {
                Cell cell = table.cell(Field.SOURCE_ID);
                if (cell.value() instanceof String text ? text.isBlank() : cell.isEmpty()) {
                  table.tally("row", "had no id and could not be used").add(table.place());
                } else if (!ids.add(cell.id())) {
                  table.tally("row", "repeated an id, which counts once").add(cell.id());
                }
              }
            });
    findings.report().notes(file).forEach(notes);
    return List.copyOf(ids);
  }
}
