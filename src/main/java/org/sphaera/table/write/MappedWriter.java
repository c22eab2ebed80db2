package org.sphaera.table.write;

import java.util.function.Function;

/** Writes records through a writer of cells. */
public record MappedWriter<T>(RowWriter<Object[]> table, Function<T, Object[]> cells)
    implements RowWriter<T> {
  @Override
  public void accept(T row) {
    table.accept(cells.apply(row));
  }

  @Override
  public void commit() {
    table.commit();
  }

  @Override
  public void close() {
    table.close();
  }
}
