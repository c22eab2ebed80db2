package org.sphaera.effects;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.effects.formula.Formula;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Words;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Scenario;

/** An effect that a scenario spells out: some terms, with a parameter for each in every cell. */
final class DeclaredEffect implements Effect {
  private static final int MOST_TERMS = 64;

  /** The spin axis loops round the Sun in 63 days. */
  private static final long SHORT_GRANULE = 45 * Tcb.DAY;

  /** These depend on the time alone, as any series does. */
  private static final Set<String> OF_TIME = Set.of("years", "tau", "spin_phase", "sun_au");

  /** A term in these may mimic the parallax zero point, in all granules together. */
  private static final Set<String> LIKE_PARALLAX = Set.of("spin_phase", "parallax_factor");

  /** These vary smoothly during a transit, if at all. */
  private static final Set<String> SMOOTH =
      Set.of("g_mag", "nu_eff", "ra", "dec", "field", "years", "tau", "spin_phase", "sun_au");

  private final String name;
  private final List<Formula> terms;
  private final Cells cells;
  private final boolean acrossScan;

  /** The terms whose sum over the cells is a turn of the satellite, and is held at zero. */
  private final List<Integer> turns;

  DeclaredEffect(Scenario scenario, EffectKeys keys, Interval span) {
    name = keys.name();
    terms = parse(scenario, keys);
    cells = Cells.of(scenario, keys, span);
    acrossScan = scenario.get(keys.direction()) == EffectKeys.Direction.AC;
    Effects.requireRoom(
        cells.wanted() * terms.size(),
        "effects." + name,
        "raise its granule_days, or shorten its per");
    // Under the archive's attitude a prior tells such a term from a turn.
    boolean free = !scenario.get(AttitudeKeys.ALONG_SCAN_ONLY);
    List<Integer> alike =
        IntStream.range(0, terms.size())
            .filter(term -> free && isTurn(terms.get(term), scenario))
            .boxed()
            .toList();
    if (scenario.get(keys.fit()) && scenario.get(keys.prior()) == 0) {
      alike.forEach(this::requireSeparable);
    }
    turns = alike.stream().filter(term -> !cells.per().isEmpty() && !signedByField(term)).toList();
  }

  static List<Formula> parse(Scenario scenario, EffectKeys keys) {
    List<String> texts = scenario.get(keys.terms());
    if (texts.size() > MOST_TERMS) {
      throw new BadInputException(
          "effects.%s has %d terms, and an effect may have %d; split it"
              .formatted(keys.name(), texts.size(), MOST_TERMS));
    }
    return IntStream.range(0, texts.size())
        .mapToObj(
            term ->
                Formula.parse(
                    texts.get(term), "effects.%s, term %d".formatted(keys.name(), term + 1)))
        .toList();
  }

  /**
   * A shift that depends on the time alone is a turn about the spin axis, if it is along scan.
   * Across scan each field may have its own, because the two other axes turn them apart.
   */
  private boolean isTurn(Formula term, Scenario scenario) {
    boolean byField = acrossScan || cells.per().contains("field");
    return term.variables().stream()
        .allMatch(
            variable ->
                OF_TIME.contains(variable)
                    || scenario.series().contains(variable)
                    || (byField && variable.equals("field")));
  }

  private boolean signedByField(int term) {
    return !acrossScan && terms.get(term).variables().contains("field");
  }

  private void requireSeparable(int term) {
    if (cells.per().isEmpty()) {
      throw new BadInputException(
          label(term)
              + " depends on the time alone, so it is a turn of the satellite, which the attitude takes up. "
              + (acrossScan
                  ? "Give it"
                  : "Multiply it by field for a change of the basic angle; or give it")
              + " a per, a prior, or fit = false");
    } else if (signedByField(term)) {
      throw new BadInputException(
          label(term)
              + " has field both in the term and in per, so a part of it is a turn of the satellite; take field out of one of them");
    }
  }

  /** A term as messages name it. */
  String label(int term) {
    return "effects.%s, term %d, \"%s\","
        .formatted(name, term + 1, Words.shown(terms.get(term).text(), 120));
  }

  @Override
  public List<Parameter> parameters() {
    boolean global = cells.count() == 1 && cells.per().isEmpty();
    return Effects.lazily(
        cells.count() * terms(),
        i -> {
          StringBuilder text = new StringBuilder(name);
          if (!global) {
            cell(i)
                .forEach(
                    (key, value) ->
                        text.append('_').append(key.equals("field") ? "" : key).append(value));
          }
          return new Parameter(text + "_term" + (i % terms() + 1), "mas", 0, global);
        });
  }

  @Override
  public Map<String, String> cell(int parameter) {
    return cells.describe(parameter / terms());
  }

  @Override
  public int terms() {
    return terms.size();
  }

  @Override
  public boolean smooth() {
    return terms.stream()
        .allMatch(term -> term.continuous() && SMOOTH.containsAll(term.variables()));
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    int[] shifted = measurements.inDirection(acrossScan);
    int[] cell = cells.locate(measurements, shifted);
    for (int n = 0; n < shifted.length; n++) {
      if (cell[n] < 0) {
        throw refusal(
            "effects." + name + ".per",
            cells.per(),
            measurements,
            shifted[n],
            "its values must be whole numbers; name another column, or write a comparison as a term");
      }
      out.first()[shifted[n]] = cell[n] * terms();
    }
    Map<String, double[]> known = new HashMap<>();
    Function<String, double[]> variables =
        variable ->
            known.computeIfAbsent(
                variable,
                unused ->
                    variable.equals("tau")
                        ? tau(measurements, shifted)
                        : Formula.select(measurements.column(variable), shifted));
    for (int term = 0; term < terms(); term++) {
      double[] values = terms.get(term).root().evaluate(variables);
      double[] shift = out.shiftUas()[term];
      Arrays.fill(shift, 0, measurements.count(), 0);
      for (int n = 0; n < shifted.length; n++) {
        double value = UAS_PER_MAS * Formula.at(values, n);
        if (!(Math.abs(value) < Effects.LARGEST_PARTIAL)) {
          throw refusal(
              label(term),
              terms.get(term).variables(),
              measurements,
              shifted[n],
              "it gives "
                  + Formula.at(values, n)
                  + "; keep it finite and below 1e15, as with abs, min or max");
        }
        shift[shifted[n]] = value;
      }
    }
  }

  private double[] tau(Circumstances measurements, int[] shifted) {
    Granules granules = cells.granules();
    double[] tau = new double[shifted.length];
    for (int n = 0; n < tau.length; n++) {
      tau[n] = granules.tau(granules.elapsed(measurements.time(shifted[n])));
    }
    return tau;
  }

  /** Blames the first variable that has no value, if there is one. */
  private static BadInputException refusal(
      String what,
      Collection<String> variables,
      Circumstances measurements,
      int i,
      String otherwise) {
    String reason =
        variables.stream()
            .filter(variable -> Double.isNaN(Formula.at(measurements.column(variable), i)))
            .findFirst()
            .map(measurements::lack)
            .orElse(otherwise);
    return new BadInputException(
        "%s fails for source %s at %s: %s"
            .formatted(
                what,
                Words.shown(measurements.sourceId()),
                Utc.format(measurements.time(i)),
                reason));
  }

  @Override
  public List<int[]> constraints() {
    boolean byField = acrossScan && cells.per().contains("field");
    Collection<List<Integer>> groups =
        IntStream.range(0, turns.isEmpty() ? 0 : cells.count())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    cell -> 2 * cells.granule(cell) + (byField ? cells.value(cell, "field") : 0),
                    TreeMap::new,
                    Collectors.toList()))
            .values();
    return groups.stream()
        .flatMap(
            group ->
                turns.stream()
                    .map(term -> group.stream().mapToInt(cell -> cell * terms() + term).toArray()))
        .toList();
  }

  /**
   * The attitude can take up much of what a term does in all cells alike, unless its mean is zero.
   * If that sum is constrained, the fields' difference is left, which is a change of the basic
   * angle.
   */
  @Override
  public List<double[]> modes() {
    List<double[]> modes = new ArrayList<>();
    for (int term = 0; term < terms() && !acrossScan && !cells.per().isEmpty(); term++) {
      boolean turn = turns.contains(term);
      // With several granules each has such a sum, and one column for them all gains little.
      if (turn
          ? cells.per().contains("field") && !terms.get(term).variables().contains("tau")
          : cells.granules().count() == 1
              || !Collections.disjoint(terms.get(term).variables(), LIKE_PARALLAX)) {
        double[] mode = new double[cells.count() * terms()];
        for (int cell = 0; cell < cells.count(); cell++) {
          mode[cell * terms() + term] = turn ? 2 * cells.value(cell, "field") - 1 : 1;
        }
        modes.add(mode);
      }
    }
    return modes;
  }

  /** Within such a granule the spin axis stays in one part of the sky. */
  boolean hasShortGranules() {
    Granules granules = cells.granules();
    return !acrossScan
        && granules.count() > 1
        && (granules.span().end() - granules.span().start()) / granules.count() < SHORT_GRANULE;
  }

  int classOf(int parameter) {
    return cells.classOf(parameter / terms());
  }
}
