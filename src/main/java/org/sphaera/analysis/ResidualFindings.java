package org.sphaera.analysis;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.effects.EffectChoices;
import org.sphaera.run.StoredRun;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.EffectKeys;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;
import org.sphaera.statistics.AttitudeEvent;
import org.sphaera.statistics.ProfileSums;
import org.sphaera.statistics.ResidualPatterns;
import org.sphaera.statistics.TimePattern;
import org.sphaera.store.codec.Kind;
import org.sphaera.store.run.Store;

/**
 * What a solved run's residuals show, and the warnings that follow: each names the likely cause,
 * and the key to try. Robust weights would hide all of these behind excess noise.
 */
public final class ResidualFindings {
  /**
   * A pattern is worth a warning above this share of a measurement's error. Nine CCDs see it alike,
   * so it is then half the error of a transit.
   */
  private static final double NOTABLE = 0.15;

  /** And it must stand this far above the noise, in standard deviations. */
  private static final double CERTAIN = 8;

  /** A median chi-square of this much a degree of freedom is an excess noise of half the error. */
  private static final double POOR_FIT = 1.25;

  /** Among fewer sources, the misfit of one would pass for a pattern in its colour or magnitude. */
  private static final int FEWEST_SOURCES = 100;

  private final Scenario scenario;
  private final double measurementsPerSource;
  private final List<TimePattern> times = new ArrayList<>();
  private final ProfileSums profiles;
  private final long sources;
  private final @Nullable ResidualPatterns patterns;

  /** The findings of a run; none before it has a catalogue, or if an earlier release solved it. */
  public ResidualFindings(StoredRun run, Survey survey) {
    scenario = run.scenario();
    sources = run.commit.getOrigin().getSources();
    measurementsPerSource =
        (double) run.commit.getOrigin().getAlongScan()
            / (double) run.commit.getOrigin().getSources();
    Store store = run.directory.store();
    profiles = survey.profiles;
    patterns =
        run.hasCatalogue() && survey.count(Survey.Sum.WITHOUT_PATTERNS) == 0
            ? survey.patterns
            : null;
    for (int group = 0;
        patterns != null && group < TimePattern.bins(run.problem()).groups();
        group++) {
      times.add(store.read(Kind.TIME_PATTERN, run.solution(), group));
    }
  }

  /** The clanks and hits, in order of time. */
  public List<AttitudeEvent> events() {
    return times.stream().flatMap(group -> group.events().stream()).toList();
  }

  /** The primaries' chi-square with their formal errors alone, if it is known. */
  public OptionalDouble chi2() {
    return patterns == null ? OptionalDouble.empty() : OptionalDouble.of(patterns.chi2());
  }

  /** {@code robust} says whether excess noise has taken up the misfit. */
  public List<String> warnings(boolean robust) {
    List<String> warnings = new ArrayList<>();
    if (patterns == null) {
      return warnings;
    }
    double error = patterns.typicalErrorUas();
    double ofColour = bySource(ProfileSums.Variable.NU_EFF, error);
    double ofMagnitude = bySource(ProfileSums.Variable.G_MAG, error);
    // Colour and magnitude go together in a real sky, so the larger pattern shows in the other too.
    if (ofColour > ofMagnitude / 2) {
      warnings.add(declaring("colour", ProfileSums.Variable.NU_EFF, ofColour));
    }
    if (ofMagnitude > ofColour / 2) {
      warnings.add(declaring("magnitude", ProfileSums.Variable.G_MAG, ofMagnitude));
    }
    // The attitude turns a part of any large harmonic into a pattern by row, and one in time.
    if (patterns.byCcd().sizeUas()
        > Math.max(largestHarmonic(patterns) / 4, Math.max(ofColour, ofMagnitude))) {
      byCcd(patterns.byCcd(), error).ifPresent(warnings::add);
    }
    bySpinPhase(patterns, error).ifPresent(warnings::add);
    double shared = TimePattern.sharedErrorUas(times);
    if (shared > largestHarmonic(patterns) / 4) {
      inTime(shared, error).ifPresent(warnings::add);
    }
    double fit = patterns.medianFit();
    if (robust && fit > POOR_FIT + 2 / Math.sqrt(measurementsPerSource)) {
      warnings.add(
          say(
              "The typical source needs an excess noise of %.2g times its measurements' errors, so the model does not describe these data. %s",
              Math.sqrt(fit - 1),
              warnings.isEmpty()
                  ? "The stated errors may be too small; or try fit.calibration = true, a shorter mission.knot_interval_s, or mission.planets = true."
                  : "The pattern in the residuals is the likely cause."));
    }
    return warnings;
  }

  /** The RMS of a notable pattern in a property of the sources; else 0. */
  private double bySource(ProfileSums.Variable variable, double error) {
    return Stream.of(profiles.slopes(variable), profiles.curve(variable))
        .filter(signal -> sources >= FEWEST_SOURCES && notable(signal, error))
        .mapToDouble(ResidualPatterns.Signal::sizeUas)
        .max()
        .orElse(0);
  }

  private String declaring(String what, ProfileSums.Variable variable, double sizeUas) {
    String name = variable.name().toLowerCase(Locale.ROOT);
    String term = say("%s - %.3g", name, profiles.mean(variable));
    boolean straight = profiles.slopes(variable).sizeUas() > 0.9 * sizeUas;
    String found =
        say(
            "The residuals have a pattern by %s, of %.2g mas RMS. The likely cause is a shift that depends on the %1$s; ",
            what, sizeUas / UAS_PER_MAS);
    for (EffectKeys keys : scenario.effects()) {
      if (EffectChoices.variables(scenario, keys).anyMatch(name::equals)) {
        return found
            + (scenario.get(keys.fit())
                ? say("try more terms or smaller cells in [effects.%s].", keys.name())
                : say(
                    "try fit = true in [effects.%s], with its terms = %s.",
                    keys.name(), ScenarioFiles.format(scenario.get(keys.terms()))));
      }
    }
    return found
        + say(
            "try these lines in the scenario:\n[effects.%s]\nterms = [\"%s\"%s]\nper = [\"field\", \"row\", \"strip\"]",
            what, term, straight ? "" : say(", \"(%s)^2\"", term));
  }

  private Optional<String> byCcd(ResidualPatterns.Signal offsets, double error) {
    if (!notable(offsets, error)) {
      return Optional.empty();
    }
    return Optional.of(
        say(
            "The residuals have a pattern by CCD, of %.2g mas RMS. The likely cause is CCD offsets that the calibration does not hold; try %s.",
            offsets.sizeUas() / UAS_PER_MAS,
            scenario.get(Keys.FIT_CALIBRATION)
                ? "a shorter calibration.granule_days"
                : "fit.calibration = true"));
  }

  private static Optional<String> bySpinPhase(ResidualPatterns patterns, double error) {
    // Each field has half of the amplitude.
    List<Integer> found =
        IntStream.rangeClosed(1, ResidualPatterns.ORDERS)
            .filter(order -> notable(patterns.harmonic(order), 2 * error))
            .boxed()
            .toList();
    double largest = largestHarmonic(patterns);
    // The sources absorb part of a harmonic, and give some of it back at the orders beside it.
    List<Integer> orders =
        found.stream().filter(order -> patterns.harmonic(order).sizeUas() > largest / 4).toList();
    if (orders.isEmpty()) {
      return Optional.empty();
    }
    List<Integer> cosines = orders.stream().filter(order -> order > 1).toList();
    return Optional.of(
        say(
            "The residuals have a pattern by spin phase, at the order %s and of up to %.2g mas. The likely cause is a basic angle that varies with the spin; try adding %s to fit.basic_angle_sin%s.",
            orders.stream().map(String::valueOf).collect(Collectors.joining(" and ")),
            largest / UAS_PER_MAS,
            orders,
            cosines.isEmpty() ? "" : " and " + cosines + " to fit.basic_angle_cos"));
  }

  private static double largestHarmonic(ResidualPatterns patterns) {
    return IntStream.rangeClosed(1, ResidualPatterns.ORDERS)
        .mapToObj(patterns::harmonic)
        .filter(signal -> signal.significance() > CERTAIN)
        .mapToDouble(ResidualPatterns.Signal::sizeUas)
        .max()
        .orElse(0);
  }

  private Optional<String> inTime(double shared, double error) {
    if (!(shared > NOTABLE * error)) {
      return Optional.empty();
    }
    return Optional.of(
        say(
            "The residuals have a pattern in time, of %.2g mas RMS, that all stars share. The likely cause is an attitude that the spline cannot follow, because its knots are too far apart; try a shorter mission.knot_interval_s than %.4g%s.",
            shared / UAS_PER_MAS,
            scenario.get(Keys.KNOT_INTERVAL_S),
            scenario.get(AttitudeKeys.ALONG_SCAN_ONLY) ? ", or a larger attitude.prior_mas" : ""));
  }

  private static boolean notable(ResidualPatterns.Signal signal, double error) {
    return signal.sizeUas() > NOTABLE * error && signal.significance() > CERTAIN;
  }

  private static String say(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
