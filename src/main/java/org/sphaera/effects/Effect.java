package org.sphaera.effects;

import java.util.List;
import org.sphaera.api.Api;
import org.sphaera.mission.Observations;

/** Something that shifts measured field angles, linearly in a few parameters. */
public interface Effect {

  /**
   * Receives the partial derivatives of a source's measurements.
   *
   * @param shiftUas by term and measurement: how far a unit of the parameter shifts the angle
   * @param first of each measurement: the parameter of its term 0, which the other terms follow. An
   *     effect with as many terms as parameters leaves this alone.
   */
  record Partials(double[][] shiftUas, int[] first) {}

  /**
   * One unknown, in the unit that users see.
   *
   * @param nominal the value that has no effect; the unknown is the departure from it
   * @param global whether it gets a full error, at the cost of a few more passes, and a place in
   *     the summary
   */
  @Api
  record Parameter(String name, String unit, double nominal, boolean global) {}

  List<Parameter> parameters();

  /**
   * The parameters that one measurement depends on. By default that is all of them, and their
   * partial derivatives must then vary smoothly during a transit.
   */
  default int terms() {
    return parameters().size();
  }

  /** Writes every term of every measurement. */
  void partials(Circumstances measurements, Partials out);

  /**
   * Refuses a source's measurements, with a {@code BadInputException}, if the effect has no place
   * for one.
   */
  default void check(String source, Observations measurements) {}

  /** Disjoint sets of parameters that must each sum to zero, to tell them from the attitude. */
  default List<int[]> constraints() {
    return List.of();
  }

  /**
   * Combinations of parameters that other effects, the attitude or the parallax zero point may
   * mimic, and that are therefore solved jointly with those. Each has a share for every parameter
   * and obeys the constraints, and no two have a parameter in common. A global is one by itself,
   * and is not listed.
   */
  default List<double[]> modes() {
    return List.of();
  }
}
