package org.sphaera.table.mission;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.column.Cell;
import org.sphaera.table.column.Layout;
import org.sphaera.table.column.Table;
import org.sphaera.table.column.TimeColumn;
import org.sphaera.table.format.Field;
import org.sphaera.table.input.Findings;

/** Reads lists of data gaps, as dates or in any count of time, Gaia's revolutions included. */
public final class GapReader {
  public static final Layout LAYOUT =
      new Layout("a table of gaps", List.of(Field.START, Field.END), List.of());

  private GapReader() {}

  /** The gaps, in the file's order. A header without rows means that there are none. */
  public static List<GapRow> read(Path file, ReadOptions options, Consumer<String> notes) {
    List<GapRow> gaps = new ArrayList<>();
    Findings findings = Table.read(file, LAYOUT, options, table -> read(table, gaps));
    if (!gaps.isEmpty()) {
      findings.report().notes(file).forEach(notes);
    }
    return List.copyOf(gaps);
  }

  private static void read(Table table, List<GapRow> gaps) {
    TimeColumn starts = TimeColumn.ofGaps(table, Field.START, Field.END);
    TimeColumn ends = starts.isOpen() ? starts : TimeColumn.ofGaps(table, Field.END, Field.START);
    // Years and revolutions overlap, so only all the rows together tell the unit.
    record Row(Cell start, Cell end, long position) {}
    List<Row> rows = new ArrayList<>();
    while (table.next()) {
      Row row = new Row(table.cell(Field.START), table.cell(Field.END), table.position());
      starts.narrow(row.start);
      ends.narrow(row.end);
      rows.add(row);
    }
    for (Row row : rows) {
      table.blame(row.position);
      GapRow gap = new GapRow(starts.instant(row.start), ends.instant(row.end));
      if (gap.end() < gap.start()) {
        throw row.end.refusal("lies before the gap's start");
      }
      gaps.add(gap);
    }
  }
}
