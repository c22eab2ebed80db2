package org.sphaera.table.write;

import java.util.function.Consumer;

/**
 * Takes the rows of a table one by one. A file appears under its name only on {@link #commit}, so a
 * failure leaves neither half a table nor a damaged older one.
 */
public interface RowWriter<T> extends Consumer<T>, AutoCloseable {

  /** Completes the table, after its last row. */
  void commit();

  /** Discards the table, unless it was committed. */
  @Override
  void close();
}
