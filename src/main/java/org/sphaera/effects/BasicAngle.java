package org.sphaera.effects;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sphaera.astrometry.Vec3;

/** The basic angle varies with the spin phase by the sum of C_k cos(k Omega) + S_k sin(k Omega). */
final class BasicAngle implements Effect {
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
  public void partials(Measurement measurement, Partials out) {
    if (measurement.acrossScan()) {
      return;
    }
    // A wider basic angle moves each field outwards by half of it.
    double half = (measurement.following() ? 0.5 : -0.5) * UAS_PER_MAS;
    Vec3 phase = measurement.spinPhase();
    for (int i = 0; i < cosines.length; i++) {
      out.add(i, half * harmonic(cosines[i], 1, phase.x(), phase.x()));
    }
    for (int i = 0; i < sines.length; i++) {
      out.add(cosines.length + i, half * harmonic(sines[i], 0, phase.y(), phase.x()));
    }
  }

  /** Cosines and sines share the recurrence f(k + 1) = 2 cos(Omega) f(k) - f(k - 1). */
  private static double harmonic(int order, double zeroth, double first, double cos) {
    double before = zeroth;
    double value = first;
    for (int k = 1; k < order; k++) {
      double next = 2 * cos * value - before;
      before = value;
      value = next;
    }
    return value;
  }

  private static Stream<Parameter> named(String letter, int[] orders) {
    return Arrays.stream(orders)
        .mapToObj(k -> new Parameter("basic_angle_" + letter + k, "mas", 0, true));
  }
}
