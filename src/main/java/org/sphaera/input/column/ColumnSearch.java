package org.sphaera.input.column;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.file.Words;
import org.sphaera.table.ReadOptions;
import org.sphaera.table.format.Heading;
import org.sphaera.table.format.Heading.Fact;
import org.sphaera.table.format.NoTableException;
import org.sphaera.table.format.Unit;
import org.sphaera.table.format.Wanted;

/**
 * Finds a layout's fields among a table's headings: by the user's word, else by a usual name, else
 * by a usual name with a prefix or a frame, else by a UCD.
 */
public record ColumnSearch(String file, Layout layout, ReadOptions options) implements Wanted {

  /** With this in place of a column's name, a field is not looked for. */
  static final String NONE = "none";

  /** Begins an option that is for whichever of several inputs has the column. */
  private static final String IF_THERE = "\0";

  private static final Pattern FRAME_IN_KEY =
      Pattern.compile("icr[sf]|fk[45]|(ep(och)?|eq(uinox)?)?[jb]?(18|19|20)\\d{2,4}");
  private static final Pattern OTHER_LONGITUDE =
      Pattern.compile("(ecl(iptic)?|e)lon(g|gitude)?(deg)?|sg(l|lon)(deg)?");

  /** The first of two columns that add up to a date, as astropy's jd1 does with jd2. */
  private static final Pattern WHOLE_PART =
      Pattern.compile("(.*jd(?:tcb|tdb|tt|utc)?)(1|int|integer|day|whole|i|)");

  private static final int LONGEST_KEY = 100;

  /**
   * The place of a field in a table, and its heading with the unit that applies.
   *
   * @param mask the place of the column in which astropy marks the missing values; -1 if none
   * @param rest likewise of the column that holds the rest of a value that is split in two
   */
  record Match(int index, Heading heading, int mask, int rest) {}

  /**
   * Options for one of several inputs: a column that it lacks is looked for under the usual names.
   */
  public static ReadOptions shared(ReadOptions all, ReadOptions own) {
    Map<String, String> columns = new HashMap<>();
    all.columns().forEach((ours, theirs) -> columns.put(ours, IF_THERE + theirs));
    columns.putAll(own.columns());
    return new ReadOptions(
        columns,
        own.encoding() == null ? all.encoding() : own.encoding(),
        own.epoch(),
        own.frame());
  }

  /** The note that a {@link #shared} option was not for this input. */
  public static String unmet(String ours, String theirs) {
    return "--column %s=%s does not apply: the table has no such column.".formatted(ours, theirs);
  }

  /** This search with only those of the {@link #shared} options that the headings meet. */
  ColumnSearch resolved(List<Heading> headings, Consumer<String> notes) {
    List<String> keys = headings.stream().map(Heading::key).toList();
    Map<String, String> columns = new HashMap<>();
    for (Field field : layout.fields()) {
      String given = given(field, headings, keys);
      String asked = options.columns().get(field.label());
      if (given != null) {
        columns.put(field.label(), given);
      } else if (asked != null) {
        notes.accept(unmet(field.label(), asked.substring(1)));
      }
    }
    return new ColumnSearch(
        file,
        layout,
        new ReadOptions(columns, options.encoding(), options.epoch(), options.frame()));
  }

  /** What the user has said of a field in this table; null if nothing. */
  private @Nullable String given(Field field, List<Heading> headings, List<String> keys) {
    String given = options.columns().get(field.label());
    if (given == null || !given.startsWith(IF_THERE)) {
      return given;
    }
    given = given.substring(1);
    return isNone(given) || byOption(field, given, headings, keys) != null ? given : null;
  }

  /** Whether a heading has one of a field's usual names, whatever its unit. */
  static boolean isNamedLike(Field field, Heading heading) {
    return spelling(field, heading, heading.key()) != null;
  }

  /** The fields that these headings hold. */
  Map<Field, Match> match(List<Heading> headings) {
    List<String> keys = headings.stream().map(Heading::key).toList();
    Map<Field, Match> matches = new EnumMap<>(Field.class);
    for (Field field : layout.fields()) {
      Match match = find(field, headings, keys);
      if (match != null) {
        matches.put(field, match);
      }
    }
    return matches;
  }

  @Override
  public boolean accepts(List<Heading> headings) {
    // Most lines of a text fail on the first field, which spares the search for all the others.
    List<String> keys = headings.stream().map(Heading::key).toList();
    Predicate<List<Field>> begun = fields -> find(fields.get(0), headings, keys) != null;
    return (begun.test(layout.required()) || layout.substitutes().stream().anyMatch(begun))
        && missing(match(headings).keySet()).isEmpty();
  }

  @Override
  public boolean needsPairs(List<Heading> headings) {
    Set<Field> found = match(headings).keySet();
    return found.remove(Field.COORDINATES) && !missing(found).isEmpty();
  }

  @Override
  public int recognised(List<Heading> headings) {
    return (int) match(headings).values().stream().mapToInt(Match::index).distinct().count();
  }

  @Override
  public NoTableException refusal(List<Heading> headings) {
    List<Field> missing = missing(match(headings).keySet());
    List<String> wanted = new ArrayList<>();
    for (Field field : missing) {
      String given = options.columns().get(field.label());
      wanted.add(
          given == null || given.startsWith(IF_THERE)
              ? field.label()
              : given + " (from --column " + field.label() + ")");
    }
    boolean noCoordinates = missing.containsAll(List.of(Field.RA, Field.DEC));
    return new NoTableException(
        "%s is not %s: it has no %scolumn %s. %s"
            .formatted(
                file,
                layout.kind(),
                noCoordinates ? "coordinates, that is no " : "",
                String.join(", ", wanted),
                mend(headings, missing, noCoordinates)));
  }

  /** Whether a heading is that of an ecliptic or supergalactic longitude. */
  public static boolean isOtherLongitude(Heading heading) {
    return OTHER_LONGITUDE.matcher(heading.key()).matches()
        || heading.get(Fact.UCD).matches("pos\\.(ecliptic|supergalactic)\\.lon.*")
        || heading.get(Fact.FRAME).matches("(?i).*(ecl|supergal).*");
  }

  private static String mend(List<Heading> headings, List<Field> missing, boolean noCoordinates) {
    if (headings.isEmpty()) {
      return "No row of column names was found. Add one.";
    }
    String names =
        headings.stream()
            .limit(30)
            .map(
                heading ->
                    Words.shown(heading.name())
                        + (missing.get(0).quantity().excludes(heading.unit())
                                && isNamedLike(missing.get(0), heading)
                            ? " (in " + Words.shown(heading.unit()) + ", which does not fit)"
                            : ""))
            .collect(Collectors.joining(", "));
    return "Its columns are %s%s. %s"
        .formatted(
            names,
            headings.size() > 30 ? " and more" : "",
            noCoordinates && headings.stream().anyMatch(ColumnSearch::isOtherLongitude)
                ? "Ecliptic and supergalactic coordinates are not read; convert them to ICRS."
                : "Name the right one with --column " + missing.get(0).label() + "=NAME.");
  }

  /** The fields that are required, or that the user has named, and were not found. */
  private List<Field> missing(Set<Field> found) {
    boolean substituted = layout.substitutes().stream().anyMatch(found::containsAll);
    List<Field> missing = new ArrayList<>();
    for (Field field : layout.fields()) {
      String given = options.columns().getOrDefault(field.label(), NONE);
      boolean waived =
          substituted && List.of(Field.RA, Field.DEC, Field.SCAN_POS_ANGLE).contains(field);
      boolean needed =
          (layout.required().contains(field) && !waived)
              || !(isNone(given) || given.startsWith(IF_THERE));
      if (needed && !found.contains(field)) {
        missing.add(field);
      }
    }
    return missing;
  }

  private @Nullable Match find(Field field, List<Heading> headings, List<String> keys) {
    String given = given(field, headings, keys);
    return given == null ? byName(field, headings, keys) : byOption(field, given, headings, keys);
  }

  private static boolean isNone(String given) {
    return given.isEmpty() || given.equalsIgnoreCase(NONE);
  }

  private static @Nullable Match byName(Field field, List<Heading> headings, List<String> keys) {
    int best = -1;
    Field.Spelling bestSpelling = new Field.Spelling(Integer.MAX_VALUE, "", "");
    for (int i = 0; i < headings.size(); i++) {
      Field.Spelling spelling = spelling(field, headings.get(i), keys.get(i));
      if (spelling != null
          && spelling.rank() < bestSpelling.rank()
          && !field.quantity().excludes(headings.get(i).unit())) {
        best = i;
        bestSpelling = spelling;
      }
    }
    return best < 0
        ? null
        : at(best, withEnding(headings.get(best), bestSpelling.unit()), headings);
  }

  private static Field.@Nullable Spelling spelling(Field field, Heading heading, String key) {
    if (key.length() > LONGEST_KEY) {
      return null;
    }
    Field.Spelling spelling = field.spelling(key);
    int tier = 0;
    // A SkyCoord's columns are coord.ra and coord.dec, and a join's are t1.ra and t1.dec.
    int dot = heading.name().lastIndexOf('.');
    if (spelling == null && dot > 0) {
      spelling = field.spelling(Words.key(heading.name().substring(dot + 1)));
      tier = 1;
    }
    if (spelling == null && (field == Field.RA || field == Field.DEC)) {
      Matcher frame = FRAME_IN_KEY.matcher(key);
      spelling = frame.find() ? field.spelling(frame.replaceAll("")) : null;
      tier = key.contains("icr") || key.contains("2000") ? 2 : 3;
    } else if (field == Field.COORDINATES && !key.contains("icr")) {
      tier = 2;
    }
    // A closing s is a plural, unless it stands apart.
    if (spelling != null
        && heading.name().startsWith(spelling.initial())
        && !(spelling.unit().equals("s") && heading.name().matches("(?s).*[a-zA-Z][sS]"))) {
      return new Field.Spelling(spelling.rank() + tier * Field.RANKS, spelling.unit(), "");
    }
    String ucd = heading.get(Fact.UCD);
    boolean pair = field == Field.COORDINATES && heading.unit().startsWith("deg,deg");
    return pair || field.hasUcd(ucd)
        ? new Field.Spelling(4 * Field.RANKS + (ucd.matches("(?i).*main") ? 0 : 1), "", "")
        : null;
  }

  private static @Nullable Match byOption(
      Field field, String given, List<Heading> headings, List<String> keys) {
    List<String> names = headings.stream().map(Heading::name).toList();
    if (given.isEmpty() || (isNone(given) && !names.contains(given))) {
      return null;
    }
    int colon = given.indexOf(':');
    boolean withUnit = colon >= 0 && !names.contains(given);
    Heading asked = Heading.parse(withUnit ? given.substring(0, colon) : given);
    // The exact spelling comes first: it tells RAJ2000 from _RAJ2000.
    int index =
        names.contains(asked.name()) ? names.indexOf(asked.name()) : keys.indexOf(asked.key());
    index = index < 0 ? names.indexOf(asked.name() + ".jd1") : index;
    if (index < 0) {
      return null;
    }
    Heading heading = headings.get(index);
    if (withUnit) {
      return at(index, heading.withUnit(given.substring(colon + 1)), headings);
    }
    Field.Spelling usual = field.spelling(heading.key());
    String last = Words.key(heading.name().replaceFirst("(?s)^.*[_ -]|^.*", ""));
    String ending =
        usual != null
            ? usual.unit()
            : field.quantity().endings().stream()
                .filter(
                    unit -> unit.length() > 4 ? heading.key().endsWith(unit) : unit.equals(last))
                .max(Comparator.comparingInt(String::length))
                .orElse("");
    return at(index, withEnding(heading, ending), headings);
  }

  private static Heading withEnding(Heading heading, String ending) {
    return Unit.isBlank(heading.unit()) ? heading.withUnit(ending) : heading;
  }

  static Match at(int index, Heading heading, List<Heading> headings) {
    List<String> names = headings.stream().map(Heading::name).toList();
    Matcher whole = WHOLE_PART.matcher(heading.key());
    int rest = -1;
    if (whole.matches()) {
      String pattern =
          Pattern.quote(whole.group(1))
              + (whole.group(2).equals("1") ? "2" : "(frac|fraction|fractional|f)");
      rest =
          IntStream.range(0, headings.size())
              .filter(i -> headings.get(i).key().matches(pattern))
              .findFirst()
              .orElse(-1);
    }
    return new Match(index, heading, names.indexOf(heading.name() + ".mask"), rest);
  }
}
