package org.sphaera.table.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;
import org.sphaera.error.Note;
import org.sphaera.file.Words;
import org.sphaera.table.format.AstropyHeader;
import org.sphaera.table.format.DecimalMark;
import org.sphaera.table.format.FormulaGuard;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Unit;

/** The rows of delimited text below a header. Cells stay strings until a reader asks for them. */
final class TextRows implements Rows {
  /** The rows in which the decimal mark is looked for. */
  private static final int SAMPLE_LINES = 200;

  private static final int MAX_LINES_IN_A_CELL = 100;

  private static final JsonFactory JSON = new JsonFactory();

  private final Path file;
  private final Charset charset;
  private final Delimiter delimiter;
  private final boolean guarded;
  private final AstropyHeader astropy;
  private final Map<String, String> parameters;
  private final List<Heading> headings;
  private final List<String> units;
  private final DecimalMark decimalMark;
  private final List<String> notes;
  private final Occurrences commentedOut =
      new Occurrences("row", "began with # and counted as comment");
  private final List<String> cells = new ArrayList<>();

  /** The columns up to the last that has a name; every row must reach that far. */
  private final int named;

  private TextLines lines;
  private @Nullable TextPart part;
  private long position;

  TextRows(Path file, Charset charset, TextLines lines, HeaderSearch.Header header)
      throws IOException {
    this.charset = charset;
    this.file = file;
    this.lines = lines;
    delimiter = header.delimiter();
    guarded = header.guarded();
    astropy = header.astropy();
    parameters = header.parameters();
    notes = new ArrayList<>(header.notes());
    headings = new ArrayList<>(header.headings());
    units = readUnits(lines, delimiter, headings.size());
    int last = 0;
    for (int i = 0; i < headings.size(); i++) {
      if (i < units.size() && !Unit.isBlank(units.get(i))) {
        headings.set(i, headings.get(i).withUnit(units.get(i)));
      }
      last = headings.get(i).name().isEmpty() ? last : i;
    }
    named = last + 1;
    decimalMark =
        DecimalMark.shownBy(
            lines.peek(SAMPLE_LINES).stream()
                .filter(line -> LineKind.of(line) == LineKind.CONTENT)
                .flatMap(line -> header.delimiter().split(line).stream()));
  }

  @Override
  public boolean next() throws IOException {
    boolean afterBreak = false;
    for (String line = lines.next(); line != null; line = lines.next()) {
      position = lines.number();
      LineKind kind = LineKind.of(line);
      if (kind == LineKind.CONTENT) {
        split(line);
        if (repeatsHeader()) {
          skipRepeatedUnits();
          continue;
        }
        if (afterBreak && looksLikeHeader()) {
          return endAtOtherTable();
        }
        checkWidth();
        return true;
      }
      if (Preamble.beginsTable(line)) {
        return endAtOtherTable();
      }
      if (kind == LineKind.COMMENT
          && delimiter.split(line).size() == headings.size()
          && LineKind.hasNumber(delimiter.split(line))) {
        commentedOut.add("line " + position());
      }
      afterBreak = true;
    }
    return false;
  }

  @Override
  public boolean limitTo(int number, int parts) throws IOException {
    boolean byteLineEnds = charset.canEncode() && "\n".getBytes(charset).length == 1;
    List<String> sample = lines.peek(SAMPLE_LINES);
    boolean cellsSpanLines =
        sample.stream().anyMatch(line -> !delimiter.split(line, new ArrayList<>()));
    if (!byteLineEnds || cellsSpanLines || sample.size() < SAMPLE_LINES) {
      return false;
    }
    part = TextPart.of(file, lines.number(), number, parts);
    lines.close();
    lines = new TextLines(lines.file(), part.open(charset));
    return true;
  }

  @Override
  public String value(int column) {
    String cell = cells.get(column);
    if (guarded) {
      return FormulaGuard.remove(cell);
    }
    return cell.startsWith("\"") && astropy.isJson(headings.get(column).name())
        ? unquoted(cell)
        : cell;
  }

  @Override
  public Map<String, String> parameters() {
    return parameters;
  }

  @Override
  public List<Heading> headings() {
    return headings;
  }

  @Override
  public long position() {
    return part == null ? position : part.linesBefore() + position;
  }

  @Override
  public String positionName() {
    return "line";
  }

  @Override
  public DecimalMark decimalMark() {
    return decimalMark;
  }

  @Override
  public List<String> notes() {
    return Stream.concat(notes.stream(), commentedOut.note().map(Note::sentence).stream()).toList();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  /** Reads the row of units below the header, if there is one. */
  private static List<String> readUnits(TextLines lines, Delimiter delimiter, int width)
      throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      LineKind kind = LineKind.of(line);
      boolean comment = kind == LineKind.COMMENT;
      List<String> cells = delimiter.split(comment ? line.replaceFirst("\\s*#", "") : line);
      // Between blanks, a unit that is left out would shift the others.
      boolean aligned = cells.size() == width || !(comment || delimiter.equals(Delimiter.BLANKS));
      if (aligned && areUnits(cells)) {
        return cells;
      }
      if (kind == LineKind.CONTENT || (comment && LineKind.hasNumber(cells))) {
        lines.unread(line);
        break;
      }
    }
    return List.of();
  }

  static boolean areUnits(List<String> cells) {
    return !LineKind.hasNumber(cells) && cells.stream().anyMatch(TextRows::isUnit);
  }

  /** One letter is more likely a star's name than hours or days. */
  private static boolean isUnit(String cell) {
    return (cell.length() > 1 || cell.equals("°"))
        && (Unit.isKnown(cell)
            || Unit.isSexagesimal(cell)
            || Unit.bare(cell).matches("[bm]?jd|rev(olution)?s?|obmt"));
  }

  private String unquoted(String json) {
    try (JsonParser parser = JSON.createParser(json)) {
      return parser.nextTextValue();
    } catch (IOException e) {
      throw badRow("the cell " + Words.shown(json) + " is not JSON, as the header says it is.");
    }
  }

  private void split(String line) throws IOException {
    String row = line;
    for (int joined = 1; !delimiter.split(row, cells); joined++) {
      String more = lines.next();
      if (more == null || joined == MAX_LINES_IN_A_CELL || row.length() > Limits.CELL) {
        throw badRow("a quotation mark is never closed. Close it, or remove it.");
      }
      row = row + "\n" + more;
    }
  }

  /** Files that were joined with cat repeat their header. */
  private boolean repeatsHeader() {
    if (cells.size() != headings.size()) {
      return false;
    }
    for (int i = named - 1; i >= 0; i--) {
      if (!cells.get(i).startsWith(headings.get(i).name())) {
        return false;
      }
    }
    return true;
  }

  private void skipRepeatedUnits() throws IOException {
    List<String> again = readUnits(lines, delimiter, headings.size());
    boolean sameUnits =
        IntStream.range(0, named)
            .allMatch(
                i -> {
                  Heading repeated = Heading.parse(cells.get(i));
                  boolean inRowOfUnits = repeated.unit().isEmpty() && !units.isEmpty();
                  return repeated.name().equals(headings.get(i).name())
                      && (inRowOfUnits || repeated.unit().equals(headings.get(i).unit()));
                });
    if (!again.equals(units) || !sameUnits) {
      throw badRow(
          "the header comes again with other units or names. Give each table a file of its own.");
    }
  }

  private boolean looksLikeHeader() {
    return cells.size() > 1
        && !LineKind.hasNumber(cells)
        && cells.stream().skip(1).noneMatch(Words::isNull);
  }

  private boolean endAtOtherTable() {
    if (part != null) {
      throw badRow("another table begins. Give each table a file of its own.");
    }
    notes.add(
        "Another table begins at line %d; only the first with the needed columns was read."
            .formatted(position));
    return false;
  }

  private void checkWidth() {
    int filled = cells.size();
    while (filled > headings.size() && cells.get(filled - 1).isEmpty()) {
      filled--;
    }
    if (filled < named || filled > headings.size()) {
      throw badRow(
          "the row has %d cells, but the header has %d. %s"
              .formatted(
                  filled,
                  headings.size(),
                  filled < named
                      ? "Complete the row, or begin it with # if it is no data."
                      : "Put quotes around cells that hold the delimiter."));
    }
  }

  private BadInputException badRow(String problem) {
    return new BadInputException(lines.file() + ", line " + position() + ": " + problem);
  }
}
