package org.sphaera.table.write;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Turns rows into one format. Closing it releases its own resources, never the output. */
interface Encoder extends AutoCloseable {

  /** Writes cells that are {@link Column#typed}. */
  void write(@Nullable Object[] row) throws IOException;

  /** Writes the end of the table, and flushes. */
  void finish() throws IOException;

  @Override
  default void close() {}
}
