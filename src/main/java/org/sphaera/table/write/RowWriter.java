package org.sphaera.table.write;

import java.util.function.Consumer;

/**
 * Takes the rows of a table one by one. A file appears under its name only on {@link #commit}, so a
 * failure leaves neither half a table nor a damaged older one.
 */
public interface RowWriter<T> extends Consumer<T>, AutoCloseable {

  /** Completes the table, after its last row. */
  void commit();

  /** Writes the rows that {@code rows} hands to its argument, commits them, and closes. */
  default void writeAll(Consumer<Consumer<T>> rows) {
    try (this) {
      rows.accept(this);
      commit();
    }
  }

  /** Discards the table, unless it was committed. */
  @Override
  void close();
}
