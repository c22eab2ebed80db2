package org.sphaera.scenario;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;

/**
 * The keys of a table {@code [effects.NAME]}, which declares an effect or calls for a plug-in's.
 *
 * @param name the user's for the effect
 */
@Api
public record EffectKeys(String name) {
  /** The measurements that an effect shifts. */
  public enum Direction {
    AL,
    AC
  }

  private static final Key<List<String>> TERMS =
      Key.texts(
          "terms",
          "The formulas; a parameter times its term is a shift in mas. None for a plug-in's effect.");
  private static final Key<List<String>> PER =
      Key.names(
          "per",
          "Gives each cell its own parameters: `field`, `row`, `strip`, and columns of whole numbers.");
  private static final Key<Double> GRANULE_DAYS =
      Key.number(
          "granule_days",
          0,
          0,
          20_000,
          "And each such span, rounded to divide the mission evenly; 0 for the whole mission.");
  private static final Key<Direction> DIRECTION =
      Key.choice("direction", Direction.AL, "The measurements that are shifted.");
  private static final Key<Boolean> FIT = Key.flag("fit", true, "Solve for the parameters.");
  private static final Key<List<Double>> INJECT =
      Key.numbers("inject", -1e6, 1e6, "In a simulation, each term's true value in all cells.");
  private static final Key<List<Double>> INJECT_RMS =
      Key.numbers("inject_rms", 0, 1e6, "And the RMS of a random part for each cell.");
  private static final Key<Double> PRIOR =
      Key.number("prior", 0, 0, 1e9, "The RMS of each parameter about zero; 0 for no prior.");
  private static final Key<List<Double>> SETTINGS =
      Key.numbers("settings", -1e15, 1e15, "Numbers for a plug-in to read.");
  private static final Key<String> SERIES =
      Key.text(
          "series",
          "",
          "A table of times and values, relative to the scenario file. NAME is then a variable.");
  private static final Key<List<Integer>> LEVELS =
      Key.integers(
          "levels",
          -1_000_000_000,
          1_000_000_000,
          "The values of a column that a `per` names. Sphaera fills this in.");

  private static final Pattern NAMED = Pattern.compile("(effects|series|levels)\\.([^.]*)(\\..*)?");

  public EffectKeys {
    requireName(name, "effects");
  }

  public Key<List<String>> terms() {
    return own(TERMS);
  }

  public Key<List<String>> per() {
    return own(PER);
  }

  public Key<Double> granuleDays() {
    return own(GRANULE_DAYS);
  }

  public Key<Direction> direction() {
    return own(DIRECTION);
  }

  public Key<Boolean> fit() {
    return own(FIT);
  }

  public Key<List<Double>> inject() {
    return own(INJECT);
  }

  public Key<List<Double>> injectRms() {
    return own(INJECT_RMS);
  }

  public Key<Double> prior() {
    return own(PRIOR);
  }

  public Key<List<Double>> settings() {
    return own(SETTINGS);
  }

  /** The keys that say what the parameters mean. */
  public List<Key<?>> shape() {
    return List.of(terms(), per(), granuleDays(), direction(), settings());
  }

  public List<Key<?>> all() {
    return List.of(
        terms(),
        per(),
        granuleDays(),
        direction(),
        fit(),
        inject(),
        injectRms(),
        prior(),
        settings());
  }

  /** The file of a time series. */
  public static Key<String> series(String name) {
    return SERIES.named("series." + requireName(name, "series"));
  }

  /** The values of a column that a {@code per} names. */
  public static Key<List<Integer>> levels(String column) {
    return LEVELS.named("levels." + requireName(column, "levels"));
  }

  /** The keys that come with a name that users have a part in; none for any other name. */
  static List<Key<?>> around(String key) {
    Matcher named = NAMED.matcher(key);
    if (!named.matches()) {
      return List.of();
    }
    return switch (named.group(1)) {
      case "effects" -> new EffectKeys(named.group(2)).all();
      case "series" -> List.of(series(named.group(2)));
      default -> List.of(levels(named.group(2)));
    };
  }

  private <T> Key<T> own(Key<T> pattern) {
    return pattern.named("effects." + name + "." + pattern.name());
  }

  private static String requireName(String name, String section) {
    if (!name.matches(Key.NAME)) {
      throw new BadInputException(
          "'%s' cannot be a name in [%s]; begin with a letter, and use up to 60 small letters, digits and underscores"
              .formatted(Words.shown(name), section));
    }
    return name;
  }
}
