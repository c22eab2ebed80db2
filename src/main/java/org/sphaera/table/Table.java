package org.sphaera.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sphaera.error.BadInputException;
import org.sphaera.table.text.DecimalMark;

/** A cursor over the rows of a table in any format, whose cells are asked for by {@link Field}. */
public final class Table implements AutoCloseable {
  public static final int MAX_COLUMNS = 10_000;

  private final InputFile input;
  private final Rows rows;
  private final Map<Field, Layout.Match> matches;
  private final List<String> notes = new ArrayList<>();
  private long count;
  private boolean partial;

  private Table(InputFile input, Rows rows, Map<Field, Layout.Match> matches) {
    this.input = input;
    this.rows = rows;
    this.matches = matches;
    matches.values().stream().map(Layout.Match::index).distinct().forEach(this::noteNamesakes);
  }

  /** The first table in the file that has the layout's columns. */
  static Table open(Path file, Layout layout, ReadOptions options) {
    InputFile input = new InputFile(file);
    try {
      Rows rows = input.open(layout, options);
      return new Table(input, rows, layout.match(rows.headings(), options));
    } catch (IOException | RuntimeException e) {
      input.close();
      throw input.unreadable(e);
    }
  }

  /** Limits the rows to one of {@code parts} shares; false if the table cannot be split. */
  boolean limitTo(int part, int parts) {
    try {
      partial = input.isPlain() && rows.limitTo(part, parts);
      return partial;
    } catch (IOException | RuntimeException e) {
      throw input.unreadable(e);
    }
  }

  /** Moves to the next row; false at the end. */
  boolean next() {
    try {
      boolean more = rows.next();
      count += more ? 1 : 0;
      return more;
    } catch (IOException | RuntimeException e) {
      throw input.unreadable(e);
    }
  }

  /** The field's cell in the current row; an empty one if the table lacks the column. */
  Cell cell(Field field) {
    Layout.Match match = matches.get(field);
    try {
      return new Cell(this, field, match == null ? null : rows.value(match.index()));
    } catch (IOException | RuntimeException e) {
      throw input.unreadable(e);
    }
  }

  boolean has(Field field) {
    return matches.containsKey(field);
  }

  /** The field's heading; a bare one if the table lacks the column. */
  Heading heading(Field field) {
    Layout.Match match = matches.get(field);
    return match == null ? new Heading(field.label(), "", Double.NaN) : match.heading();
  }

  /** The factor from the field's declared unit to {@code unit}, which is also the default. */
  double factor(Field field, Unit unit) {
    String declared = heading(field).unit();
    if (Unit.isBlank(declared)) {
      return 1;
    }
    return Unit.parse(declared)
        .filter(other -> other.measures(unit))
        .orElseThrow(() -> badUnit(field, unit.symbol()))
        .in(unit);
  }

  BadInputException badUnit(Field field, String example) {
    Heading heading = heading(field);
    return refusal(
        "column %s has the unit \"%s\", which is not known for %s. Give its unit, as in --column %s=%s:%s.%s"
            .formatted(
                heading.name(),
                Cell.shown(heading.unit()),
                field.label(),
                field.label(),
                heading.name(),
                example,
                heading.unit().indexOf(Cell.UNDECODED) >= 0
                    ? " Or name the file's code page with --encoding."
                    : ""));
  }

  /** A complaint about the table as a whole. */
  BadInputException refusal(String problem) {
    return new BadInputException(input.path() + ": " + problem);
  }

  /** A complaint about the current row. */
  BadInputException badRow(String problem) {
    return new BadInputException(input.path() + ", " + place() + ": " + problem);
  }

  /** The current row for messages, such as "line 12". */
  String place() {
    return place(position());
  }

  String place(long position) {
    return rows.positionName() + " " + position;
  }

  long position() {
    return rows.position();
  }

  /** The data rows read so far. */
  long count() {
    return count;
  }

  DecimalMark decimalMark() {
    return rows.decimalMark();
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  /** Notes a tally, unless it is empty. */
  void note(Occurrences tally) {
    tally.sentence().ifPresent(notes::add);
  }

  /** The report, after the last row. A table without rows is refused. */
  ReadReport report(long skipped, long completed) {
    if (count == 0 && !partial) {
      throw refusal("the table has column names but no rows.");
    }
    return new ReadReport(
        count, skipped, completed, Stream.concat(rows.notes().stream(), notes.stream()).toList());
  }

  @Override
  public void close() {
    try (input) {
      rows.close();
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }

  private void noteNamesakes(int index) {
    String name = rows.headings().get(index).name();
    long namesakes = rows.headings().stream().filter(h -> h.name().equalsIgnoreCase(name)).count();
    if (namesakes > 1) {
      note(
          "%d columns are named %s; column %d is the one read."
              .formatted(namesakes, name, index + 1));
    }
  }
}
