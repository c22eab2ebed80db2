package org.sphaera.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;

/** An immutable set of values for {@link Keys}, each within its limits. */
@Api
public final class Scenario {
  /** Every key at its default. */
  public static final Scenario DEFAULTS = new Scenario(Map.of());

  private final Map<String, Object> given;

  private Scenario(Map<String, Object> given) {
    this.given = given;
  }

  /** The scenario in a TOML file, or the ready-made one of that name. */
  public static Scenario load(String nameOrFile) {
    return ScenarioFiles.load(nameOrFile);
  }

  @SuppressWarnings("unchecked") // Only a key's own parser ever stores a value under its name.
  public <T> T get(Key<T> key) {
    return (T) given.getOrDefault(key.name(), key.fallback());
  }

  /** The key of a name, as {@code --set} takes it. */
  public static Key<?> key(String name) {
    return find(name, "");
  }

  /** Whether the key was set, rather than left at its default. */
  public boolean isGiven(Key<?> key) {
    return given.containsKey(key.name());
  }

  /** This scenario with one value changed. */
  public <T> Scenario with(Key<T> key, T value) {
    return with(key.name(), ScenarioFiles.parseValue(ScenarioFiles.format(value)), "");
  }

  /** This scenario with one value changed, both given as text: {@code with("scale", "0.01")}. */
  public Scenario with(String name, String value) {
    boolean text = find(name, "").fallback() instanceof String && !value.startsWith("\"");
    return with(name, text ? TextNode.valueOf(value) : ScenarioFiles.parseValue(value), "");
  }

  /** This scenario with one key back at its default. */
  public Scenario without(Key<?> key) {
    Map<String, Object> values = new HashMap<>(given);
    values.remove(key.name());
    return new Scenario(values);
  }

  /** The keys whose values differ in another scenario. */
  public List<Key<?>> differences(Scenario other) {
    return Stream.concat(keys().stream(), other.keys().stream())
        .distinct()
        .filter(key -> !meaning(key).equals(other.meaning(key)))
        .toList();
  }

  /** A key's value, but an effect that is not there is not fitted either. */
  private Object meaning(Key<?> key) {
    boolean absent = key.section().equals("effects") && !keys().contains(key);
    if (absent && key.fallback() instanceof Boolean) {
      return false;
    }
    return get(key);
  }

  /** The fixed keys, and then those of this scenario's effects and series, by their names. */
  public List<Key<?>> keys() {
    return Stream.concat(
            Keys.all().stream(),
            given.keySet().stream().sorted().flatMap(name -> EffectKeys.around(name).stream()))
        .distinct()
        .toList();
  }

  /** The tables under {@code [effects]}, by their names. */
  public List<EffectKeys> effects() {
    return named("effects.").map(EffectKeys::new).toList();
  }

  /** The names under {@code [series]} that have a file. */
  public List<String> series() {
    return named("series.").filter(name -> !get(EffectKeys.series(name)).isEmpty()).toList();
  }

  private Stream<String> named(String prefix) {
    return given.keySet().stream()
        .filter(key -> key.startsWith(prefix))
        .map(key -> key.split("\\.", -1)[1])
        .distinct()
        .sorted();
  }

  /** Whether the scheme updates the weights. */
  public boolean robust() {
    return switch (get(Keys.SCHEME)) {
      case CG -> false;
      case SI -> get(Keys.WEIGHTING) == Keys.Weighting.ROBUST;
      case HYBRID -> get(Keys.WEIGHTING) != Keys.Weighting.FORMAL;
    };
  }

  /** Whether priors fix the frame, which the measurements alone leave free to rotate. */
  public boolean priorsFixFrame() {
    return get(AttitudeKeys.ALONG_SCAN_ONLY) || hasPriorCatalogue();
  }

  /** Whether the run is solved jointly with an earlier catalogue. */
  public boolean hasPriorCatalogue() {
    return !get(Keys.PRIOR_CATALOGUE).isEmpty();
  }

  /** The seed of all that differs between two missions that observe the same sky. */
  public long noiseSeed() {
    return get(Keys.NOISE_SEED).equals(Keys.NOISE_SEED.fallback())
        ? get(Keys.SEED)
        : get(Keys.NOISE_SEED);
  }

  /** The number of stars in a random sky. */
  public int randomSources() {
    int sources = get(Keys.SOURCES);
    return sources > 0 ? sources : (int) Math.round(1e6 * get(Keys.SCALE));
  }

  /** Refuses values that are possible one by one, but not together. */
  public void checkConsistent() {
    requireOrder(Keys.MAGNITUDE_MIN, Keys.MAGNITUDE_MAX);
    requireOrder(ColumnKeys.NU_EFF_MIN, ColumnKeys.NU_EFF_MAX);
    requireOrder(Keys.OUTLIER_MIN, Keys.OUTLIER_MAX);
    requireOrder(Keys.BINARY_MIN_MAS, Keys.BINARY_MAX_MAS);
    List<Double> magnitudes = get(Keys.NOISE_MAGNITUDES);
    require(
        magnitudes.size() == get(Keys.NOISE_FACTORS).size()
            && magnitudes.equals(magnitudes.stream().distinct().sorted().toList()),
        "noise.magnitudes must rise, and noise.factors must have one factor for each");
    require(
        get(Keys.ROW_GAP_DEG) * get(Keys.ROWS) < get(Keys.FIELD_AC_DEG),
        "focal_plane.row_gap_deg leaves no room for the CCDs; make it smaller");
    double field = Math.max(get(Keys.FIELD_AL_DEG), get(Keys.FIELD_AC_DEG));
    require(
        field / Math.sqrt(get(Keys.SCALE)) < Math.min(60, get(Keys.BASIC_ANGLE_DEG)),
        "at this scale a field is wider than 60 deg or than the basic angle;"
            + " raise scale, or make the focal plane smaller");
    checkScan();
    checkNoise();
    require(
        get(AttitudeKeys.ALONG_SCAN_ONLY)
            || get(AttitudeKeys.PRIOR_MAS).equals(AttitudeKeys.PRIOR_MAS.fallback()),
        "attitude.prior_mas bounds the departure from the Gaia archive's attitude, so it applies to 'import --epoch-astrometry' alone; leave it out");
    require(
        List.of(0, 3).contains(get(FrameKeys.ACCELERATION).size()),
        "inject.acceleration_uas_yr needs three numbers, as in [-0.07, -4.30, -2.65]");
    double epoch = get(Keys.REFERENCE_EPOCH);
    require(
        epoch == 0 || epoch >= 1900,
        "mission.reference_epoch must be a Julian year such as 2017.5, or 0 for mid-mission");
    require(
        get(Keys.LAW) != Keys.Law.GAIA
            || (get(Keys.SOLAR_ASPECT_DEG).equals(Keys.SOLAR_ASPECT_DEG.fallback())
                && get(Keys.PRECESSION_LOOPS).equals(Keys.PRECESSION_LOOPS.fallback())),
        "Gaia's scanning law has its own solar aspect and precession;"
            + " set mission.scanning_law = \"nominal\" to change them");
  }

  private void checkScan() {
    double root = Math.sqrt(get(Keys.SCALE));
    require(
        (get(Keys.FIELD_AC_DEG) / 2 + Math.abs(get(Keys.FIELD_OFFSET_ARCSEC)) / 3600) / root < 35,
        "at this scale a field reaches over 35 deg from the scan circle; raise scale, or lower focal_plane.offset_arcsec");
    double spinDegDay = get(Keys.SPIN_ARCSEC_S) * root * 24;
    double driftDegDay =
        get(Keys.PRECESSION_LOOPS) * StrictMath.sin(Math.toRadians(get(Keys.SOLAR_ASPECT_DEG)));
    require(
        spinDegDay > 4 * driftDegDay,
        "at this scale the satellite spins less than four times as fast as its axis moves; raise scale or mission.spin_arcsec_s, or lower mission.precession_loops_per_year");
  }

  private void checkNoise() {
    double factor =
        get(Keys.NOISE_FACTORS).stream().reduce(Math::max).orElse(1.0)
            * Math.max(1, get(Keys.AREA_NOISE))
            * Math.max(5, get(Keys.OUTLIER_RATE) > 0 ? get(Keys.OUTLIER_MAX) : 0);
    require(
        factor * get(Keys.NOISE_AL_UAS) <= 1e7 && factor * get(Keys.NOISE_AC_UAS) <= 1e9,
        "errors could exceed 10 arcsec along scan or 1000 across; lower the noise, its factors, or faults.outlier_max_sigma");
  }

  /** Sets a key; {@code where} begins any message, to name the file. */
  Scenario with(String name, JsonNode node, String where) {
    Key<?> key = find(name, where);
    Object value =
        key.parser()
            .apply(node)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s%s cannot be %s; give %s"
                            .formatted(where, key.name(), node, key.allowed())));
    Map<String, Object> values = new HashMap<>(given);
    values.put(key.name(), value);
    if (key.equals(Keys.TOLERANCE) || (key.equals(Keys.STOP) && value != Keys.Stop.TRUNCATION)) {
      // Whoever says where to stop means that, also under robust weights; see Goal.
      values.putIfAbsent(Keys.WEIGHTS_TOLERANCE.name(), 0.0);
    }
    return new Scenario(values);
  }

  /** The key of this name, in any letter case; an unknown name is refused with the nearest. */
  static Key<?> find(String name, String where) {
    String wanted = name.strip().toLowerCase(Locale.ROOT).replace('-', '_');
    List<Key<?>> named = EffectKeys.around(wanted);
    List<Key<?>> candidates = named.isEmpty() ? Keys.all() : named;
    for (Key<?> key : candidates) {
      if (key.name().equals(wanted)) {
        return key;
      }
    }
    Key<?> nearest =
        candidates.stream()
            .min(Comparator.comparingInt(key -> unlikeness(wanted, key.name())))
            .orElseThrow();
    throw new BadInputException(
        "%sunknown scenario key '%s'; did you mean '%s'? docs/scenarios.md lists them all"
            .formatted(where, name, nearest.name()));
  }

  /** Small for a misspelling, and for the right name in the wrong section. */
  private static int unlikeness(String typed, String name) {
    LevenshteinDistance distance = LevenshteinDistance.getDefaultInstance();
    String leaf = name.substring(name.lastIndexOf('.') + 1);
    String typedLeaf = typed.substring(typed.lastIndexOf('.') + 1);
    int byLeaf = leaf.startsWith(typedLeaf) ? 0 : distance.apply(typedLeaf, leaf);
    return distance.apply(typed, name) + 4 * byLeaf;
  }

  private void requireOrder(Key<Double> low, Key<Double> high) {
    require(get(low) <= get(high), low.name() + " must not exceed " + high.name());
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new BadInputException(message);
    }
  }
}
