package org.sphaera.input.column;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.DecimalMark;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Rows;

/** The rows of a table once more, from those that were put aside. */
record ReplayedRows(Rows original, Supplier<Table.Row> current) implements Rows {
  @Override
  public List<Heading> headings() {
    return original.headings();
  }

  @Override
  public Map<String, String> parameters() {
    return original.parameters();
  }

  @Override
  public boolean next() {
    return false;
  }

  @Override
  public @Nullable Object value(int column) {
    return current.get().values()[column];
  }

  @Override
  public long position() {
    return current.get().position();
  }

  @Override
  public String positionName() {
    return original.positionName();
  }

  @Override
  public DecimalMark decimalMark() {
    return original.decimalMark();
  }

  @Override
  public void close() {}
}
