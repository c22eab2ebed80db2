package org.sphaera.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.BadInputException;

/**
 * The columns that one kind of table needs and may have, and the search for them in a header.
 *
 * @param kind for messages, such as "a catalogue"
 */
public record Layout(String kind, List<Field> required, List<Field> optional) {

  /** Units that may end a name, as in RAdeg and start_jd. */
  private static final List<String> UNIT_SUFFIXES =
      List.of(
          "", "deg", "rad", "arcsec", "mas", "uas", "masyr", "kms", "hours", "hms", "dms", "ns",
          "jd", "mjd", "year", "yr", "rev");

  /** The place of a field in a table, and its heading with the unit that applies. */
  record Match(int index, Heading heading) {}

  /** The fields that these headings hold. */
  public Map<Field, Match> match(List<Heading> headings, ReadOptions options) {
    Map<String, Integer> places = new HashMap<>();
    for (int i = 0; i < headings.size(); i++) {
      places.putIfAbsent(Heading.key(headings.get(i).name()), i);
    }
    Map<Field, Match> matches = new EnumMap<>(Field.class);
    for (Field field : fields()) {
      String given = options.columns().get(field.label());
      Match match =
          given == null ? byAlias(field, headings, places) : byOption(given, headings, places);
      if (match != null) {
        matches.put(field, match);
      }
    }
    return matches;
  }

  /** The fields that are required, or that the user has named, and are not among the headings. */
  List<Field> missing(List<Heading> headings, ReadOptions options) {
    Set<Field> found = match(headings, options).keySet();
    return fields().stream()
        .filter(field -> required.contains(field) || options.columns().containsKey(field.label()))
        .filter(field -> !found.contains(field))
        .toList();
  }

  public boolean accepts(List<Heading> headings, ReadOptions options) {
    return missing(headings, options).isEmpty();
  }

  /** The complaint about a file whose likeliest header is not accepted. */
  public BadInputException refusal(Path file, List<Heading> headings, ReadOptions options) {
    List<Field> missing = missing(headings, options);
    List<String> wanted = new ArrayList<>();
    for (Field field : missing) {
      String given = options.columns().get(field.label());
      wanted.add(given == null ? field.label() : given + " (from --column " + field.label() + ")");
    }
    String names =
        headings.stream()
            .limit(30)
            .map(h -> Cell.shown(h.name()))
            .collect(Collectors.joining(", "));
    String found =
        headings.isEmpty()
            ? "No row of column names was found. Add one."
            : "Its columns are %s%s. Name the right one with --column %s=NAME."
                .formatted(names, headings.size() > 30 ? " and more" : "", missing.get(0).label());
    String what =
        missing.containsAll(List.of(Field.RA, Field.DEC)) ? "coordinates, that is no " : "";
    return new BadInputException(
        "%s is not %s: it has no %scolumn %s. %s"
            .formatted(file, kind, what, String.join(", ", wanted), found));
  }

  private List<Field> fields() {
    return Stream.concat(required.stream(), optional.stream()).toList();
  }

  private static @Nullable Match byAlias(
      Field field, List<Heading> headings, Map<String, Integer> places) {
    // Sexagesimal columns are coarser as a rule, so any decimal one comes before them.
    for (boolean sexagesimal : new boolean[] {false, true}) {
      for (String key : field.keys()) {
        for (String suffix : UNIT_SUFFIXES) {
          Integer index = places.get(key + suffix);
          if (index != null && sexagesimal == List.of("hms", "dms").contains(suffix)) {
            Heading heading = headings.get(index);
            return new Match(index, heading.unit().isBlank() ? heading.withUnit(suffix) : heading);
          }
        }
      }
    }
    return null;
  }

  private static @Nullable Match byOption(
      String given, List<Heading> headings, Map<String, Integer> places) {
    int colon = given.indexOf(':');
    List<String> names = headings.stream().map(Heading::name).toList();
    boolean withUnit = colon >= 0 && !names.contains(given);
    String name = Heading.parse(withUnit ? given.substring(0, colon) : given).name();
    // The exact spelling comes first: it tells RAJ2000 from _RAJ2000.
    int index =
        names.contains(name) ? names.indexOf(name) : places.getOrDefault(Heading.key(name), -1);
    if (index < 0) {
      return null;
    }
    Heading heading = headings.get(index);
    String ending = Heading.key(heading.name().replaceFirst("(?s)^.*[_ -]|^.*", ""));
    boolean byName = heading.unit().isBlank() && UNIT_SUFFIXES.contains(ending);
    return new Match(
        index,
        withUnit
            ? heading.withUnit(given.substring(colon + 1))
            : byName ? heading.withUnit(ending) : heading);
  }
}
