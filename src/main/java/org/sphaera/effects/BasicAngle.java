package org.sphaera.effects;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Interval;
import org.sphaera.mission.numeric.VectorColumns;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/** The basic angle varies with the spin phase by the sum of C_k cos(k Omega) + S_k sin(k Omega). */
public final class BasicAngle implements Effect {
  private final int[] cosines;
  private final int[] sines;

  /** The harmonics of the given orders. */
  BasicAngle(List<Integer> cosines, List<Integer> sines) {
    this.cosines = cosines.stream().mapToInt(k -> k).distinct().sorted().toArray();
    this.sines = sines.stream().mapToInt(k -> k).distinct().sorted().toArray();
  }

  @Override
  public List<Parameter> parameters() {
    return Stream.concat(named("c", cosines), named("s", sines)).toList();
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    int count = measurements.count();
    VectorColumns phase = measurements.spinPhase();
    // Order by order, cos(k Omega) + i sin(k Omega) is multiplied by its value for k = 1.
    double[] cos = new double[count];
    double[] sin = new double[count];
    for (int i = 0; i < count; i++) {
      // A wider basic angle moves each field outwards by half of it.
      int detector = measurements.detector(i);
      cos[i] = Detector.acrossScan(detector) ? 0 : (Detector.field(detector) - 0.5) * UAS_PER_MAS;
    }
    for (int order = 1, c = 0, s = 0; c < cosines.length || s < sines.length; order++) {
      advance(cos, sin, phase.x, phase.y);
      if (c < cosines.length && cosines[c] == order) {
        System.arraycopy(cos, 0, out.shiftUas()[c++], 0, count);
      }
      if (s < sines.length && sines[s] == order) {
        System.arraycopy(sin, 0, out.shiftUas()[cosines.length + s++], 0, count);
      }
    }
  }

  private static void advance(double[] cos, double[] sin, double[] byCos, double[] bySin) {
    for (int i = 0; i < cos.length; i++) {
      double before = cos[i];
      cos[i] = before * byCos[i] - sin[i] * bySin[i];
      sin[i] = before * bySin[i] + sin[i] * byCos[i];
    }
  }

  private static Stream<Parameter> named(String letter, int[] orders) {
    return Arrays.stream(orders)
        .mapToObj(k -> new Parameter("basic_angle_" + letter + k, "mas", 0, true));
  }

  @Override
  public boolean smooth() {
    return true;
  }

  @Override
  public boolean orthogonal() {
    return true;
  }

  /** See {@link EffectProvider}. */
  public static final class Provider implements KeyedProvider {
    @Override
    public String name() {
      return "basic_angle";
    }

    @Override
    public Effect effect(Scenario scenario, Interval span) {
      return new BasicAngle(scenario.get(Keys.FIT_COS), scenario.get(Keys.FIT_SIN));
    }

    @Override
    public boolean fits(Scenario scenario) {
      return !scenario.get(Keys.FIT_COS).isEmpty() || !scenario.get(Keys.FIT_SIN).isEmpty();
    }

    @Override
    public Optional<Injection> injection(Scenario scenario, Interval span) {
      List<Double> cosines = scenario.get(Keys.INJECT_COS_MAS);
      List<Double> sines = scenario.get(Keys.INJECT_SIN_MAS);
      double[] values =
          Stream.concat(cosines.stream(), sines.stream()).mapToDouble(v -> v).toArray();
      return values.length == 0
          ? Optional.empty()
          : Optional.of(new Injection(new BasicAngle(orders(cosines), orders(sines)), values));
    }

    private static List<Integer> orders(List<Double> amplitudes) {
      return IntStream.rangeClosed(1, amplitudes.size()).boxed().toList();
    }
  }
}
