package org.sphaera.input.column;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Units;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.format.DecimalMark;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Occurrences;
import org.sphaera.table.format.Rows;
import org.sphaera.table.format.Unit;
import org.sphaera.table.read.Findings;
import org.sphaera.table.read.InputFile;
import org.sphaera.work.LongStep;

/** A cursor over the rows of a table in any format, whose cells are asked for by {@link Field}. */
public final class Table {
  private static final Pattern SECONDS_OF_TIME =
      Pattern.compile("(?<![a-zA-Zµμ])(m?)s(?![a-zA-Z])");

  private final InputFile input;
  private final Rows rows;
  private final ColumnSearch search;
  private final Map<Field, ColumnSearch.Match> matches;
  private final Findings findings;
  private final BitSet used = new BitSet();
  private final Set<Field> asked = EnumSet.noneOf(Field.class);
  private final Map<Field, Double> factors = new EnumMap<>(Field.class);
  private final Set<Field> withoutCosine = EnumSet.noneOf(Field.class);
  private final Digits digits = new Digits();
  private final boolean named;
  private long blamed;

  private Table(InputFile input, Rows rows, ColumnSearch search, Findings findings) {
    this.input = input;
    this.rows = rows;
    this.search = search.resolved(rows.headings(), findings::note);
    this.findings = findings;
    matches = this.search.match(rows.headings());
    matches.values().stream().map(ColumnSearch.Match::index).forEach(this::noteNamesakes);
    matches.values().forEach(this::use);
    // A row of sums is labelled in the first column, whatever that holds.
    used.set(0);
    named = false;
  }

  private Table(Table original, Rows rows, Findings findings, boolean named) {
    input = original.input;
    search = original.search;
    matches = original.matches;
    used.or(original.used);
    this.rows = rows;
    this.findings = findings;
    this.named = named;
  }

  /**
   * Gives {@code reader} the first table in a file that has the layout's columns, or that of each
   * file in a zip.
   */
  public static Findings read(
      Path file, Layout layout, ReadOptions options, Consumer<Table> reader) {
    Findings findings = new Findings(file);
    Runnable reading =
        () ->
            InputFile.forEach(
                file,
                findings,
                input -> {
                  ColumnSearch search = new ColumnSearch(input.name(), layout, options);
                  try (Rows rows = input.open(search, options.encoding())) {
                    Table table = new Table(input, rows, search, findings);
                    reader.accept(table);
                    findings.noteFirst(rows.notes());
                    findings.noteFirst(table.lastNotes());
                  } catch (IOException e) {
                    throw input.unreadable(e);
                  }
                });
    return LongStep.of(
        "Reading " + file.getFileName(),
        0,
        () -> findings.rows,
        () -> {
          reading.run();
          return findings;
        });
  }

  /**
   * Shows all the rows to a visitor beforehand, for what no single row can tell. Nothing is noted.
   */
  public void lookAhead(Consumer<Table> visitor) {
    try (Rows again = input.open(search, options().encoding())) {
      Table ahead = new Table(this, again, new Findings(Path.of("")), named);
      while (ahead.next()) {
        visitor.accept(ahead);
      }
    } catch (IOException e) {
      throw input.unreadable(e);
    }
  }

  /** Limits the rows to one of {@code parts} shares; false if the table cannot be split. */
  public boolean limitTo(int part, int parts) {
    try {
      findings.partial = input.isPlain() && rows.limitTo(part, parts);
      return findings.partial;
    } catch (IOException | RuntimeException e) {
      throw input.unreadable(e);
    }
  }

  /** Moves to the next row; false at the end. */
  public boolean next() {
    try {
      boolean more = rows.next();
      findings.rows += more ? 1 : 0;
      return more;
    } catch (IOException | RuntimeException e) {
      throw input.unreadable(e);
    }
  }

  /** The field's cell in the current row; an empty one if the table lacks the column. */
  public Cell cell(Field field) {
    asked.add(field);
    return cell(field, matches.get(field));
  }

  /**
   * The field's number in the current row, in its own unit and by all the rules of its {@link
   * Quantity}; NaN if it has none.
   */
  public double value(Field field) {
    double value = cell(field).quantity();
    Field error = field.error();
    return value == 0 && error != null
        ? cell(field).quantity(cell(error, matches.get(error)))
        : value;
  }

  /** Likewise for a quantity that must include the cosine of a declination in deg. */
  public double eastward(Field field, double value, double declination) {
    return withoutCosine.contains(field) ? value * StrictMath.cos(declination * Units.DEG) : value;
  }

  /**
   * The standard error of a value of the current row, against which the value's digits are held.
   */
  public double error(Field field, double value) {
    Field ofError = Objects.requireNonNull(field.error());
    double error = value(ofError);
    digits.add(
        field,
        () -> {
          Unit ours = Objects.requireNonNull(field.quantity().unit());
          Unit theirs = Unit.parse(heading(field).unit(), ours).orElse(ours);
          return new double[] {
            value * ours.in(theirs),
            error * Objects.requireNonNull(ofError.quantity().unit()).in(theirs)
          };
        });
    return error;
  }

  /** Takes a field from the column at a place, whatever its name; or with -1 from none. */
  public void assign(Field field, int index) {
    asked.add(field);
    matches.compute(
        field,
        (unused, before) ->
            index < 0 ? null : ColumnSearch.at(index, headings().get(index), headings()));
  }

  public List<Heading> headings() {
    return rows.headings();
  }

  Cell cell(Field field, ColumnSearch.@Nullable Match match) {
    if (match == null) {
      return new Cell(this, field, null);
    }
    Cell cell = at(field, match.index());
    cell = match.mask() < 0 ? cell : cell.masked(at(field, match.mask()));
    return match.rest() < 0 ? cell : cell.plus(at(field, match.rest()));
  }

  /** The cells of a column that the layout does not know, by its place among the headings. */
  public Supplier<Cell> column(int index) {
    ColumnSearch.Match match = ColumnSearch.at(index, headings().get(index), headings());
    use(match);
    return () -> cell(Field.KEPT, match);
  }

  /** A row that has been put aside, with the cells of all columns that are in use. */
  public record Row(Table table, long position, @Nullable Object[] values) {}

  /** The current row, for {@link #replay}. */
  public Row putAside() {
    @Nullable Object[] values = new Object[headings().size()];
    for (int column = used.nextSetBit(0); column >= 0; column = used.nextSetBit(column + 1)) {
      values[column] = at(Field.KEPT, column).value();
    }
    if (findings.rows == 1) {
      asked.addAll(search.layout().fields());
    }
    return new Row(this, position(), values);
  }

  /**
   * A table like this one whose current row is whichever a supplier gives, so that another thread
   * can work on rows that were put aside. It outlasts the file.
   *
   * @param named whether places include the file's name
   */
  public Table replay(Supplier<Row> current, Findings own, boolean named) {
    return new Table(this, new ReplayedRows(rows, current), own, named);
  }

  private Cell at(Field field, int column) {
    try {
      return new Cell(this, field, rows.value(column));
    } catch (IOException | RuntimeException e) {
      throw input.unreadable(e);
    }
  }

  private void use(ColumnSearch.Match match) {
    IntStream.of(match.index(), match.mask(), match.rest())
        .filter(column -> column >= 0)
        .forEach(used::set);
  }

  public boolean has(Field field) {
    return matches.containsKey(field);
  }

  /** Whether two fields were found in one and the same column. */
  boolean share(Field one, Field other) {
    ColumnSearch.Match first = matches.get(one);
    ColumnSearch.Match second = matches.get(other);
    return first != null && second != null && first.index() == second.index();
  }

  /** Whether the user has named the field's column, or has had it ignored. */
  public boolean isChosen(Field field) {
    return options().columns().containsKey(field.label());
  }

  /** Whether any column, recognised or not, has one of these {@link Words#key}s. */
  public boolean hasColumn(String... keys) {
    return rows.headings().stream().map(Heading::key).anyMatch(List.of(keys)::contains);
  }

  /** The field's heading; a bare one if the table lacks the column. */
  public Heading heading(Field field) {
    ColumnSearch.Match match = matches.get(field);
    return match == null ? Heading.parse(field.label()) : match.heading();
  }

  /** The first of these {@link Rows#parameters} that the table states; empty if there is none. */
  public String parameter(String... keys) {
    return Stream.of(keys)
        .map(key -> rows.parameters().getOrDefault(key, "").strip())
        .filter(value -> !Words.isNull(value))
        .findFirst()
        .orElse("");
  }

  public ReadOptions options() {
    return search.options();
  }

  /**
   * From the unit of a field's column to the field's own. NaN if it is unknown, and the field
   * dispensable.
   */
  public double factor(Field field) {
    Double known = factors.get(field);
    return known != null ? known : factors.computeIfAbsent(field, this::findFactor);
  }

  /** Says that a field's unit is not known. It lists the usual ones, and recommends none. */
  String unknownUnit(Field field, String usual) {
    Heading heading = heading(field);
    return "column %s has the unit \"%s\", which is not known for %s. Say what it means with --column %s=%s:UNIT, where UNIT may be %s.%s"
        .formatted(
            heading.name(),
            Words.shown(heading.unit()),
            field.label(),
            field.label(),
            heading.name(),
            usual,
            heading.unit().indexOf(Words.UNDECODED) >= 0
                ? " Or name the file's code page with --encoding."
                : "");
  }

  /** A complaint about the table as a whole. */
  public BadInputException refusal(String problem) {
    return new BadInputException(input.name() + ": " + problem);
  }

  /** A complaint about the current row. */
  public BadInputException badRow(String problem) {
    boolean sums =
        blamed == 0
            && used.stream().anyMatch(column -> Cell.isSumsLabel(at(Field.KEPT, column).text()));
    return new BadInputException(
        "%s, %s %d: %s"
            .formatted(
                input.name(),
                rows.positionName(),
                position(),
                sums ? "this is a spreadsheet's row of sums. Remove the row." : problem));
  }

  /** Has complaints name an earlier {@link #position}, whose cells a reader has kept. */
  public void blame(long position) {
    blamed = position;
  }

  /** The current row for messages, such as "line 12". */
  public String place() {
    return placePrefix() + position();
  }

  /** What comes before {@link #position} in a {@link #place}. */
  public String placePrefix() {
    return (named ? input.name() + " " : input.entry().isEmpty() ? "" : input.entry() + " ")
        + rows.positionName()
        + " ";
  }

  public long position() {
    return blamed > 0 ? blamed : rows.position();
  }

  /** The file's name, or that of the zip's entry, without its extension. */
  public String stem() {
    return input.stem();
  }

  DecimalMark decimalMark() {
    return rows.decimalMark();
  }

  public Findings findings() {
    return findings;
  }

  public void note(String sentence) {
    findings.note(sentence);
  }

  /** See {@link Findings#tally}. */
  public Occurrences tally(String noun, String fate) {
    return findings.tally(noun, fate);
  }

  private double findFactor(Field field) {
    Heading heading = heading(field);
    Quantity quantity = field.quantity();
    Unit ours = quantity.unit();
    // A SkyCoord calls the usual proper motion pm_ra_cosdec, and the plain rate pm_ra.
    if (heading.name().endsWith(".pm_ra") && !heading.get(Heading.Fact.FRAME).isEmpty()) {
      withoutCosine.add(field);
    }
    if (ours == null || Unit.isBlank(heading.unit())) {
      return 1;
    }
    Optional<Unit> theirs = Unit.parse(heading.unit(), ours);
    Optional<Unit> ofTime =
        Unit.parse(SECONDS_OF_TIME.matcher(heading.unit()).replaceFirst("$1arcsec"), ours);
    if (theirs.isPresent()) {
      return theirs.get().in(ours);
    } else if (ofTime.isPresent() && quantity.form() == Quantity.Form.EASTWARD) {
      if (!(heading.name() + heading.get(Heading.Fact.DESCRIPTION)).contains("cos")) {
        withoutCosine.add(field);
      }
      note(
          "Column %s is in seconds of time, and was multiplied by 15%s (see --column %s=NAME:UNIT)."
              .formatted(
                  heading.name(), withoutCosine.contains(field) ? " cos(dec)" : "", field.label()));
      return 15 * ofTime.get().in(ours);
    } else if (ours.equals(Unit.ONE) || ours.equals(Unit.MAG)) {
      // Such columns carry all sorts of words in place of a unit.
      return 1;
    } else if (quantity.need() != Quantity.Need.DISPENSABLE) {
      throw refusal(unknownUnit(field, ours.usualSpellings()));
    }
    note("A column was not used: " + unknownUnit(field, ours.usualSpellings()));
    return Double.NaN;
  }

  /** What can be said only after the last row. */
  private List<String> lastNotes() {
    asked.removeIf(
        field -> !search.layout().fields().contains(field) || (isChosen(field) && !has(field)));
    return Stream.concat(
            ColumnsTaken.line(headings(), matches, asked).stream(),
            digits.tooFew().stream()
                .map(
                    field ->
                        "Column %s has too few digits: it goes in steps that are coarser than its errors, so the results are worse than their formal errors say. Export the table again with 12 decimals."
                            .formatted(heading(field).name())))
        .toList();
  }

  private void noteNamesakes(int index) {
    List<Heading> headings = rows.headings();
    String name = headings.get(index).name();
    long namesakes =
        IntStream.range(0, headings.size())
            .filter(i -> headings.get(i).name().equalsIgnoreCase(name))
            .filter(
                i -> i == index || matches.values().stream().noneMatch(other -> other.index() == i))
            .count();
    if (namesakes > 1) {
      note(
          "%d columns are named %s; column %d is the one read."
              .formatted(namesakes, name, index + 1));
    }
  }
}
