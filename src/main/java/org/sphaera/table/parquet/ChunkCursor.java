package org.sphaera.table.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.Limits;

/** Steps through the cells of one column in one row group. */
final class ChunkCursor {
  private final ParquetColumn column;
  private final ColumnReader reader;
  private long valuesLeft;
  private long row;
  private @Nullable Object cell;

  ChunkCursor(ParquetColumn column, ChunkPages pages) {
    this.column = column;
    reader = new ColumnReaderImpl(column.descriptor(), pages, new PrimitiveConverter() {}, null);
    valuesLeft = pages.getTotalValueCount();
  }

  /** The cell in a row of the group, counted from 1. It must not lie before the last one asked. */
  @Nullable Object at(long wanted) throws IOException {
    for (; row < wanted; row++) {
      cell = column.listLevel() == 0 ? next() : list();
    }
    return cell;
  }

  private @Nullable Object list() throws IOException {
    if (reader.getCurrentDefinitionLevel() < column.listLevel()) {
      // The list is missing or empty.
      return next();
    }
    List<@Nullable Object> elements = new ArrayList<>();
    do {
      elements.add(next());
      if (elements.size() > Limits.CELL) {
        throw new IOException("a cell has more than the limit of " + Limits.CELL + " values");
      }
    } while (valuesLeft > 0 && reader.getCurrentRepetitionLevel() > 0);
    return elements;
  }

  private @Nullable Object next() throws IOException {
    if (valuesLeft-- <= 0) {
      throw new EOFException("column " + column.name() + " has fewer values than rows");
    }
    boolean given =
        reader.getCurrentDefinitionLevel() == column.descriptor().getMaxDefinitionLevel();
    Object value = given ? column.value(reader) : null;
    reader.consume();
    return value;
  }
}
