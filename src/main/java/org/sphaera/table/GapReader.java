package org.sphaera.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Reads lists of data gaps, in Gaia's on-board revolutions, Julian dates or Julian years. */
public final class GapReader {
  private static final Layout LAYOUT =
      new Layout("a table of gaps", List.of(Field.START, Field.END), List.of());

  private GapReader() {}

  /** The gaps, in the file's order. A header without rows means that there are none. */
  public static List<GapRow> read(Path file, ReadOptions options, Consumer<String> notes) {
    try (Table table = Table.open(file, LAYOUT, options)) {
      Optional<TimeScale> ofStart = TimeScale.declared(table, Field.START);
      Optional<TimeScale> ofEnd = TimeScale.declared(table, Field.END);
      TimeScale startScale = ofStart.or(() -> ofEnd).orElseGet(() -> scaleByRange(file, options));
      TimeScale endScale = ofEnd.orElse(startScale);
      List<GapRow> gaps = new ArrayList<>();
      while (table.next()) {
        long start = startScale.instant(table.cell(Field.START));
        long end = endScale.instant(table.cell(Field.END));
        if (end < start) {
          throw table.cell(Field.END).refusal("lies before the gap's start");
        }
        gaps.add(new GapRow(start, end));
      }
      if (!gaps.isEmpty()) {
        table.report(0, 0).notes().forEach(note -> notes.accept(file.getFileName() + ": " + note));
      }
      return List.copyOf(gaps);
    }
  }

  /** The only scale on which all the times are plausible. */
  private static TimeScale scaleByRange(Path file, ReadOptions options) {
    List<TimeScale> scales =
        new ArrayList<>(
            List.of(TimeScale.REVOLUTIONS, TimeScale.JULIAN_DATE, TimeScale.JULIAN_YEAR));
    try (Table table = Table.open(file, LAYOUT, options)) {
      String mend =
          "Name the columns start_rev and end_rev, start_jd and end_jd, or start_year and end_year";
      while (table.next()) {
        for (Field field : LAYOUT.required()) {
          double count = table.cell(field).number();
          scales.removeIf(scale -> !scale.covers(count));
          if (scales.isEmpty()) {
            throw table
                .cell(field)
                .refusal("fits no unit that the whole table could have. " + mend);
          }
        }
      }
      if (scales.size() > 1 && table.count() > 0) {
        throw table.refusal(
            "the times are ambiguous: they may be Julian years or on-board revolutions. "
                + mend
                + ".");
      }
      return scales.get(0);
    }
  }
}
