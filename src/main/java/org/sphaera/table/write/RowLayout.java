package org.sphaera.table.write;

import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A table of records. Each column is declared with its cell, so the two cannot fall out of step.
 */
public final class RowLayout<T> {
  private final List<Column> columns = new ArrayList<>();
  private final List<Function<T, @Nullable Object>> cells = new ArrayList<>();

  public RowLayout<T> add(Column column, Function<T, @Nullable Object> cell) {
    columns.add(column);
    cells.add(cell);
    return this;
  }

  public RowLayout<T> add(String name, Column.Type type, Function<T, @Nullable Object> cell) {
    return add(new Column(name, type), cell);
  }

  public RowLayout<T> text(String name, Function<T, @Nullable Object> cell) {
    return add(name, Column.Type.STRING, cell);
  }

  public RowLayout<T> number(String name, Function<T, @Nullable Object> cell) {
    return add(name, Column.Type.DOUBLE, cell);
  }

  public List<Column> columns() {
    return List.copyOf(columns);
  }

  /** A writer; see {@link TableWriter#open}. */
  public RowWriter<T> open(Path file, boolean integerIds) {
    return new MappedWriter<>(TableWriter.open(file, columns, integerIds), this::cells);
  }

  /** A writer; see {@link TableWriter#csv}. */
  public RowWriter<T> csv(Writer out) {
    return new MappedWriter<>(TableWriter.csv(out, columns), this::cells);
  }

  /** Writes a whole table that has no ids. */
  public void write(Path file, Iterable<T> rows) {
    open(file, false).writeAll(rows::forEach);
  }

  private Object[] cells(T row) {
    return cells.stream().map(cell -> cell.apply(row)).toArray();
  }
}
