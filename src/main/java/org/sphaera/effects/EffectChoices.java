package org.sphaera.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.Tcb;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** Which effects a scenario injects, and which it fits. */
public final class EffectChoices {
  private static final int MAX_PARAMETERS = 200_000;

  /** Effects with the true departures of their parameters from nominal. */
  public record Injected(Effects effects, double[] values) {
    /** The values by parameter name. */
    public Map<String, Double> byName() {
      Map<String, Double> byName = new HashMap<>();
      for (int i = 0; i < values.length; i++) {
        byName.put(effects.parameter(i).name(), values[i]);
      }
      return byName;
    }
  }

  private EffectChoices() {}

  public static Effects fitted(Scenario scenario, Interval span) {
    List<Effect> effects = new ArrayList<>();
    if (scenario.get(Keys.FIT_CALIBRATION)) {
      effects.add(calibration(scenario, span));
    }
    if (scenario.get(Keys.FIT_GAMMA)) {
      effects.add(new PpnGamma());
    }
    if (!scenario.get(Keys.FIT_COS).isEmpty() || !scenario.get(Keys.FIT_SIN).isEmpty()) {
      effects.add(new BasicAngle(scenario.get(Keys.FIT_COS), scenario.get(Keys.FIT_SIN)));
    }
    return new Effects(effects);
  }

  public static Injected injected(Scenario scenario, Interval span) {
    List<Effect> effects = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    if (scenario.get(Keys.INJECT_CALIBRATION_MAS) != 0) {
      Calibration calibration = calibration(scenario, span);
      effects.add(calibration);
      Arrays.stream(randomCalibration(scenario, calibration)).forEach(values::add);
    }
    if (scenario.get(Keys.INJECT_GAMMA) != 0) {
      effects.add(new PpnGamma());
      values.add(scenario.get(Keys.INJECT_GAMMA));
    }
    List<Double> cosines = scenario.get(Keys.INJECT_COS_MAS);
    List<Double> sines = scenario.get(Keys.INJECT_SIN_MAS);
    if (!cosines.isEmpty() || !sines.isEmpty()) {
      effects.add(new BasicAngle(orders(cosines), orders(sines)));
      Stream.of(cosines, sines).forEach(values::addAll);
    }
    return new Injected(new Effects(effects), values.stream().mapToDouble(v -> v).toArray());
  }

  /**
   * The true value of each parameter that a scenario fits over a span. The calibration's terms have
   * none if its granules are no longer the simulation's, or if that simulation is not known (null).
   */
  public static ToDoubleFunction<Effect.Parameter> truth(
      @Nullable Scenario simulation, Scenario fitted, Interval span) {
    Scenario origin = simulation == null ? fitted : simulation;
    Interval simulated = simulation == null ? span : Mission.span(simulation);
    Map<String, Double> injected = injected(origin, simulated).byName();
    boolean sameGranules =
        simulation != null
            && simulated.equals(span)
            && granules(origin, span) == granules(fitted, span);
    boolean known = sameGranules || origin.get(Keys.INJECT_CALIBRATION_MAS) == 0;
    return parameter ->
        parameter.global() || known
            ? parameter.nominal() + injected.getOrDefault(parameter.name(), 0.0)
            : Double.NaN;
  }

  private static int granules(Scenario scenario, Interval span) {
    double days = (double) (span.end() - span.start()) / Tcb.DAY;
    return (int) Math.max(1, Math.round(days / scenario.get(Keys.GRANULE_DAYS)));
  }

  /** Refuses, with the reason, a choice of unknowns that the data can hardly tell apart. */
  public static void checkDetermined(Scenario scenario) {
    if (scenario.get(Keys.FIT_COS).contains(1) && !scenario.get(Keys.ALLOW_DEGENERATE)) {
      throw new BadInputException(
          "fit.basic_angle_cos includes C_1, which is degenerate with the parallax zero point: a"
              + " basic angle that varies as cos(Omega) moves the images just as a shift of all"
              + " parallaxes does. Only the eccentricity of the orbit tells them apart. Remove 1"
              + " from the list, or set fit.allow_degenerate = true and expect slow convergence"
              + " and a large common error in the parallaxes (docs/effects.md)");
    }
  }

  private static List<Integer> orders(List<Double> amplitudes) {
    return IntStream.rangeClosed(1, amplitudes.size()).boxed().toList();
  }

  private static Calibration calibration(Scenario scenario, Interval span) {
    int granules = granules(scenario, span);
    FocalPlane plane = FocalPlane.of(scenario);
    if (2L
            * (scenario.get(Keys.CALIBRATION_DEGREE) + 2)
            * granules
            * plane.rows()
            * (plane.strips() + 1)
        > MAX_PARAMETERS) {
      throw new BadInputException(
          "the calibration would have over %,d parameters; raise calibration.granule_days"
              .formatted(MAX_PARAMETERS));
    }
    return new Calibration(span, granules, plane, scenario.get(Keys.CALIBRATION_DEGREE));
  }

  /** Random values that obey the constraints, so that the solver can recover them as they are. */
  private static double[] randomCalibration(Scenario scenario, Calibration calibration) {
    SplittableRandom random = new SplittableRandom(scenario.get(Keys.SEED)).split();
    double rms = scenario.get(Keys.INJECT_CALIBRATION_MAS);
    double[] values =
        calibration.parameters().stream()
            .mapToDouble(p -> random.nextGaussian() * (Calibration.isOffset(p) ? rms : rms / 5))
            .toArray();
    for (int[] set : calibration.constraints()) {
      double mean = Arrays.stream(set).mapToDouble(i -> values[i]).average().orElse(0);
      Arrays.stream(set).forEach(i -> values[i] -= mean);
    }
    return values;
  }
}
