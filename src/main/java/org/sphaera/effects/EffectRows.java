package org.sphaera.effects;

import java.util.Arrays;
import java.util.List;
import org.sphaera.astrometry.Triad;
import org.sphaera.mission.FieldAngles;
import org.sphaera.mission.Mission;
import org.sphaera.mission.Observations;

/** The effects' partial derivatives for the measurements of one source, as sparse rows. */
public final class EffectRows implements Effect.Partials {
  /** Measurement i has the entries from {@code first[i]} up to {@code first[i + 1]}. */
  public int[] first = new int[1];

  public int[] parameter = new int[64];
  public double[] shiftUas = new double[64];

  private final Mission mission;
  private final Effects effects;
  private int size;
  private int offset;

  public EffectRows(Mission mission, Effects effects) {
    this.mission = mission;
    this.effects = effects;
  }

  /** Fills the rows for measurements whose field angles have just been computed. */
  public void compute(Observations observations, FieldAngles angles, Triad triad) {
    if (first.length <= observations.count) {
      first = new int[2 * observations.count + 1];
    }
    size = 0;
    List<Effect> members = effects.members();
    Measurement measurement = new Measurement(mission, observations, angles, triad);
    for (int i = 0; i < observations.count; i++) {
      measurement.moveTo(i);
      for (int member = 0; member < members.size(); member++) {
        offset = effects.offset(member);
        members.get(member).partials(measurement, this);
      }
      first[i + 1] = size;
    }
  }

  @Override
  public void add(int index, double shift) {
    if (size == parameter.length) {
      parameter = Arrays.copyOf(parameter, 2 * size);
      shiftUas = Arrays.copyOf(shiftUas, 2 * size);
    }
    parameter[size] = offset + index;
    shiftUas[size++] = shift;
  }

  /** The shift of measurement {@code i} by the given parameter values, uas. */
  public double shift(int i, double[] values) {
    double sum = 0;
    for (int entry = first[i]; entry < first[i + 1]; entry++) {
      sum += shiftUas[entry] * values[parameter[entry]];
    }
    return sum;
  }
}
