package org.sphaera.input.mission;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sphaera.input.column.Cell;
import org.sphaera.input.column.Field;
import org.sphaera.input.column.Layout;
import org.sphaera.input.column.Table;
import org.sphaera.input.column.TimeColumn;
import org.sphaera.mission.Gaps;
import org.sphaera.mission.Interval;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.read.Findings;

/** Reads lists of data gaps, as dates or in any count of time, Gaia's revolutions included. */
public final class GapReader {
  public static final Layout LAYOUT =
      new Layout("a table of gaps", List.of(Field.START, Field.END), List.of());

  private GapReader() {}

  /**
   * A header without rows means that there are none. What the reader skipped goes to {@code notes}.
   */
  public static Gaps read(Path file, ReadOptions options, Consumer<String> notes) {
    List<Interval> gaps = new ArrayList<>();
    Findings findings = Table.read(file, LAYOUT, options, table -> read(table, gaps));
    if (!gaps.isEmpty()) {
      findings.report().notes(file).forEach(notes);
    }
    return Gaps.of(gaps);
  }

  private static void read(Table table, List<Interval> gaps) {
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
      long start = starts.instant(row.start);
      long end = ends.instant(row.end);
      if (end < start) {
        throw row.end.refusal("lies before the gap's start");
      }
      gaps.add(new Interval(start, end));
    }
  }
}
