package org.sphaera.table.write;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sphaera.file.AtomicFile;
import org.sphaera.file.FileFailures;

/** Feeds an encoder with checked rows, and turns its failures into ones that name the output. */
final class EncodingWriter implements RowWriter<Object[]> {
  private final String name;
  private final List<Column> columns;
  private final Encoder encoder;
  private final @Nullable AtomicFile file;
  private boolean ended;

  /** A writer to {@code file}, or to a stream of the caller's if that is null. */
  EncodingWriter(String name, List<Column> columns, Encoder encoder, @Nullable AtomicFile file) {
    this.name = name;
    this.columns = columns;
    this.encoder = encoder;
    this.file = file;
  }

  @Override
  public void accept(Object[] row) {
    checkOpen();
    if (row.length != columns.size()) {
      throw new IllegalArgumentException(row.length + " cells for " + columns.size() + " columns");
    }
    @Nullable Object[] typed = new Object[row.length];
    for (int i = 0; i < row.length; i++) {
      typed[i] = columns.get(i).typed(row[i]);
    }
    try {
      encoder.write(typed);
    } catch (IOException e) {
      throw FileFailures.cannotWrite(name, e);
    }
  }

  @Override
  public void commit() {
    checkOpen();
    try {
      encoder.finish();
      if (file != null) {
        file.commit();
      }
    } catch (IOException e) {
      throw FileFailures.cannotWrite(name, e);
    } finally {
      close();
    }
  }

  @Override
  public void close() {
    ended = true;
    encoder.close();
    if (file != null) {
      file.close();
    }
  }

  private void checkOpen() {
    if (ended) {
      throw new IllegalStateException(name + " is already committed or closed");
    }
  }
}
