package org.sphaera.table.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.table.format.AstropyHeader;
import org.sphaera.table.format.FormulaGuard;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Limits;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Wanted;

/**
 * Finds the header of a text table: the first line that, split at some delimiter, names the needed
 * columns and has data below it. That one rule passes over titles, preambles and other tables.
 */
final class HeaderSearch {
  static final int MAX_LINES = 100_000;

  /** The characters of possible headers that are tried, so that a book is refused in seconds. */
  private static final long MAX_EFFORT = 2_000_000;

  /** What a look at the lines below a possible header counts for. */
  private static final int EFFORT_OF_A_LOOK = 1000;

  /** How far below a header the first data are looked for. */
  private static final int LOOK_AHEAD = 200;

  private static final int SAMPLE_ROWS = 6;

  private static final Pattern SEPARATOR =
      Pattern.compile("\"?sep=(.)\"?[,;\\s]*", Pattern.CASE_INSENSITIVE);

  private static final Pattern FRACTION =
      Pattern.compile("(?<=^|[\\s,;|\"])[-+]?\\d++(\\.\\d{2}|,\\d{4})");

  private static final Pattern NUMBERED = Pattern.compile(" *# *[\\t|;,]");

  private static final Pattern BARE_ID =
      Pattern.compile("(?i)\\s*\"?(Gaia E?DR\\d )?-?\\d+\"?\\s*");
  private static final Pattern ID_LIST =
      Pattern.compile(
          "(?i)[\\[(]?(?:[\\s\"]*+(?:Gaia E?DR\\d )?-?\\d++[\\s\"]*+[,;]?)++[\\])]?\\s*");

  private static final Pattern HIP_MAIN = Pattern.compile("H\\| *\\d+\\|.*");
  private static final String HIP_MAIN_COLUMNS =
      "Catalog,HIP,Proxy,RAhms,DEdms,Vmag,VarFlag,r_Vmag,RAdeg,DEdeg,AstroRef,Plx,pmRA,pmDE,"
          + "e_RAdeg,e_DEdeg,e_Plx,e_pmRA,e_pmDE,DE:RA,Plx:RA,Plx:DE,pmRA:RA,pmRA:DE,pmRA:Plx,pmDE:RA,"
          + "pmDE:DE,pmDE:Plx,pmDE:pmRA";
  private static final Pattern EPOCHAST =
      Pattern.compile("\\s*\\d+\\s+\\d+\\s+24\\d{5}[.,]\\d+(\\s+\\S+){5}\\s*");
  private static final String EPOCHAST_COLUMNS =
      "transit_id,ccd,jd,w,sigma,parallax_factor,scan_angle [deg],outlier_flag";

  /**
   * How to read the rows that follow.
   *
   * @param guarded whether text may carry the apostrophe of a {@link FormulaGuard}
   */
  record Header(
      Delimiter delimiter,
      List<Heading> headings,
      boolean guarded,
      AstropyHeader astropy,
      Map<String, String> parameters,
      List<String> notes) {}

  private final TextLines lines;
  private final Wanted wanted;
  private final Preamble preamble;
  private List<Delimiter> delimiters = Delimiter.USUAL;
  private List<Heading> likeliest = List.of();
  private long passedOver;
  private long effort;

  HeaderSearch(TextLines lines, Wanted wanted) {
    this.lines = lines;
    this.wanted = wanted;
    preamble = new Preamble(lines.file());
  }

  /** Reads up to and including the header. */
  Header find() throws IOException {
    for (String line = lines.next();
        line != null && lines.number() <= MAX_LINES && effort <= MAX_EFFORT;
        line = lines.next()) {
      LineKind kind = LineKind.of(line);
      Matcher separator = SEPARATOR.matcher(line);
      if (separator.matches()) {
        delimiters = List.of(new Delimiter(separator.group(1).charAt(0)));
      } else if (kind == LineKind.COMMENT) {
        preamble.add(line);
        // NumPy writes the names in a comment.
        // In SIMBAD's exports, # is the name of the first column.
        for (String names : List.of(line.replaceFirst("[#\\s]+", ""), line)) {
          boolean plausible = !names.strip().startsWith("#") || NUMBERED.matcher(names).lookingAt();
          Header header = preamble.isEcsv() || !plausible ? null : asHeader(names);
          if (header != null && headsData(header, true)) {
            return header;
          }
        }
        if (passedOver == 0 && !preamble.isEcsv() && lines.number() < LOOK_AHEAD) {
          remember(line.replaceFirst("[#\\s]+", ""), 2);
        }
      } else if (kind == LineKind.CONTENT) {
        Header header = passedOver == 0 ? headerless(line) : null;
        if (header != null) {
          // Each id of a list on one line becomes a row.
          List<String> rows =
              ID_LIST.matcher(line).matches()
                  ? List.of(line.replaceAll("[\\[\\]()]", "").split("[,;]"))
                  : List.of(line);
          IntStream.range(0, rows.size()).forEach(i -> lines.unread(rows.get(rows.size() - 1 - i)));
          return header;
        }
        header = asHeader(line);
        if (header != null && headsData(header, false)) {
          if (header.delimiter().equals(Delimiter.BLANKS)
              && !preamble.isEcsv()
              && !headsTable(Delimiter.BLANKS, header.headings().size(), true)) {
            throw new NoTableException(
                "%s is not a table: the lines below line %d are not rows of numbers with a cell for each of its %d words. Fill in the empty cells, or part the cells by commas."
                    .formatted(lines.file(), lines.number(), header.headings().size()));
          }
          return header;
        }
        if (passedOver < LOOK_AHEAD && !isData(line)) {
          effort += 10L * line.length();
          preamble.addProse(line);
          remember(line, 0);
        }
        passedOver++;
      }
    }
    throw wanted.refusal(wanted.accepts(likeliest) ? List.of() : likeliest);
  }

  static boolean isHipMain(String line) {
    return HIP_MAIN.matcher(line).matches();
  }

  /**
   * The columns of a list of ids, or of the two well-known files that have no header, if this is a
   * row of one.
   */
  private @Nullable Header headerless(String line) throws IOException {
    List<Heading> headings = new ArrayList<>();
    List<Heading> ids = List.of(Heading.parse("source_id"));
    boolean list =
        ID_LIST.matcher(line).matches()
            && lines.peek(LOOK_AHEAD).stream().allMatch(String::isBlank);
    if ((list || BARE_ID.matcher(line).matches()) && wanted.accepts(ids)) {
      return new Header(new Delimiter(','), ids, false, AstropyHeader.NONE, Map.of(), List.of());
    }
    boolean hipparcos = isHipMain(line);
    if (!hipparcos && !EPOCHAST.matcher(line).matches()) {
      return null;
    }
    Delimiter delimiter = hipparcos ? Delimiter.PIPE : Delimiter.BLANKS;
    new Delimiter(',')
        .split(hipparcos ? HIP_MAIN_COLUMNS : EPOCHAST_COLUMNS)
        .forEach(
            name ->
                headings.add(
                    Heading.parse(name).with(Heading.Fact.EPOCH, hipparcos ? "J1991.25" : null)));
    if (hipparcos) {
      // Some copies keep only the first columns.
      headings
          .subList(
              Math.min(headings.size(), Math.max(14, delimiter.split(line).size())),
              headings.size())
          .clear();
    }
    for (int i = headings.size(), width = delimiter.split(line).size(); i < width; i++) {
      headings.add(Heading.parse("H" + i));
    }
    if (!wanted.accepts(headings)) {
      throw wanted.refusal(headings);
    }
    return new Header(delimiter, headings, false, AstropyHeader.NONE, Map.of(), List.of());
  }

  /** The line as a header, split where most columns are recognised; null if some are missing. */
  private @Nullable Header asHeader(String line) {
    if (isData(line)) {
      return null;
    }
    effort += line.length();
    Header best = null;
    int most = 0;
    for (Delimiter delimiter : delimiters) {
      List<String> names = names(delimiter, line);
      List<Heading> headings = preamble.headings(names);
      int found = wanted.accepts(headings) ? wanted.recognised(headings) : 0;
      // "Coordinates of some stars" is a title, not the header of a column of pairs.
      boolean prose =
          names.size() == 1
              ? lines.number() > 1
              : delimiter.equals(Delimiter.BLANKS) && !preamble.isEcsv();
      if (found > most && !(prose && wanted.needsPairs(headings))) {
        most = found;
        best =
            new Header(
                delimiter,
                headings,
                !preamble.isEcsv(),
                preamble.astropy(),
                preamble.parameters(),
                notes());
      }
    }
    return best;
  }

  /** Whether data come before any other header does, which tells a header from a title. */
  private boolean headsData(Header header, boolean commented) throws IOException {
    effort += EFFORT_OF_A_LOOK;
    for (String line : lines.peek(LOOK_AHEAD)) {
      if (LineKind.of(line) == LineKind.CONTENT) {
        List<String> cells = header.delimiter().split(line);
        if (cells.size() == header.headings().size() && LineKind.hasNumber(cells)) {
          return true;
        }
        if (asHeader(line) != null) {
          return false;
        }
      } else if (commented && asHeader(line.replaceFirst("[#\\s]+", "")) != null) {
        return false;
      }
    }
    return !commented;
  }

  /**
   * Whether most of the coming rows have so many cells, and numbers among them; between blanks, and
   * unless a column is {@code named}, mostly numbers. Only then may a message quote the file: a
   * scenario from someone else can name any file.
   */
  private boolean headsTable(Delimiter delimiter, int width, boolean named) throws IOException {
    double share = delimiter.equals(Delimiter.BLANKS) && !named ? 0.5 : 0;
    List<List<String>> rows =
        lines.peek(LOOK_AHEAD).stream()
            .filter(line -> LineKind.of(line) == LineKind.CONTENT)
            .limit(SAMPLE_ROWS)
            .map(delimiter::split)
            .filter(cells -> !TextRows.areUnits(cells))
            .toList();
    long fitting =
        rows.stream()
            .filter(cells -> cells.size() == width)
            .filter(
                cells ->
                    (double)
                            cells.stream().filter(cell -> LineKind.hasNumber(List.of(cell))).count()
                        > share * width)
            .count();
    boolean prose =
        delimiter.equals(Delimiter.BLANKS) && !rows.stream().allMatch(LineKind::hasNumber);
    return 2 * fitting >= rows.size() && !prose && (fitting > 0 || named);
  }

  private List<String> names(Delimiter delimiter, String line) {
    List<String> names = new ArrayList<>();
    for (String cell : delimiter.split(line)) {
      boolean bracket = cell.startsWith("[") || cell.startsWith("(");
      if (delimiter.equals(Delimiter.BLANKS)
          && bracket
          && !names.isEmpty()
          && names.get(names.size() - 1).length() < 200) {
        names.add(names.remove(names.size() - 1) + cell);
      } else {
        names.add(cell);
      }
    }
    Limits.checkColumns(lines.file() + ", line " + lines.number(), names.size());
    return names;
  }

  /** Keeps the line that a refusal should quote: the one with most known names, else the first. */
  private void remember(String line, int leastKnown) throws IOException {
    for (Delimiter delimiter : delimiters) {
      List<String> names = names(delimiter, line);
      long numbers = names.stream().filter(name -> LineKind.hasNumber(List.of(name))).count();
      if (names.size() > 1 && 2 * numbers < names.size()) {
        List<Heading> headings = preamble.headings(names);
        int known = wanted.recognised(headings);
        if (known >= leastKnown
            && (likeliest.isEmpty() || known > wanted.recognised(likeliest))
            && headsTable(delimiter, names.size(), known > 0)) {
          likeliest = headings;
        }
      }
    }
  }

  /** Rows with decimal fractions are by far the most lines, and are dismissed cheaply. */
  private static boolean isData(String line) {
    return FRACTION.matcher(line).find();
  }

  private List<String> notes() {
    return passedOver == 0
        ? List.of()
        : List.of(
            "The first table with the needed columns begins at line %d; %d lines of titles or other tables above it were not read."
                .formatted(lines.number(), passedOver));
  }
}
