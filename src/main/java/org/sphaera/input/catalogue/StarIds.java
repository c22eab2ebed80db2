package org.sphaera.input.catalogue;

import java.nio.file.Path;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Table;
import org.sphaera.table.read.Findings;

/** Gives each row of a catalogue an id that no other row has. */
final class StarIds implements AutoCloseable {
  /** A spreadsheet keeps so many digits of a number, and writes zeros for the rest. */
  private static final int SPREADSHEET_DIGITS = 15;

  private final boolean mayRename;
  private final UniqueIds unique;
  private long longIds;
  private long cutIds;
  private long cutDigits;

  /** With {@code mayRename}, a blank or repeated id is replaced; without, it is refused. */
  StarIds(Path file, boolean mayRename) {
    this.mayRename = mayRename;
    unique = new UniqueIds(file, UniqueIds.IN_MEMORY);
  }

  /** The id of the table's current row. */
  String next(Table table) {
    long row = table.findings().rows;
    if (!table.has(Field.SOURCE_ID)) {
      return Long.toString(row);
    }
    Cell cell = table.cell(Field.SOURCE_ID);
    boolean blank = cell.value() instanceof String text ? text.isBlank() : cell.isEmpty();
    String id;
    if (blank && mayRename) {
      table.tally("star", "had no id, and got one from the row's number").add("row" + row);
      id = "row" + row;
    } else {
      id = cell.id();
    }

    countZeros(id);
    while (mayRename && unique.contains(id)) {
      id += "_row" + row;
      table.tally("star", "repeated an earlier id, and got the row's number added to it").add(id);
    }
    unique.add(id, table);
    return id;
  }

  /** Completes the checks, after the last row. */
  void finish(Findings findings) {
    unique.finish();
    // One id in 10^n ends in n zeros by chance.
    if (cutDigits >= 3 && 2 * cutIds > longIds) {
      findings.note(
          "%d of the %d long ids have only zeros after the 15th digit: a spreadsheet may have cut them. If so, export the table again with its ids as text."
              .formatted(cutIds, longIds));
    }
  }

  @Override
  public void close() {
    unique.close();
  }

  private void countZeros(String id) {
    if (id.length() > SPREADSHEET_DIGITS && (!id.endsWith("0") || Cell.isInteger(id))) {
      int last = id.length();
      while (last > SPREADSHEET_DIGITS && id.charAt(last - 1) == '0') {
        last--;
      }
      longIds++;
      cutIds += last == SPREADSHEET_DIGITS ? 1 : 0;
      cutDigits += last == SPREADSHEET_DIGITS ? id.length() - last : 0;
    }
  }
}
