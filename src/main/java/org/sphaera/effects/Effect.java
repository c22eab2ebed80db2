package org.sphaera.effects;

import java.util.List;
import java.util.Map;
import org.sphaera.api.Api;

/**
 * Something that shifts measured field angles, linearly in its parameters. Threads share an
 * instance.
 */
@Api
public interface Effect {

  /**
   * Receives the partial derivatives of a source's measurements.
   *
   * @param shiftUas by term and measurement: how far a unit of the parameter shifts the angle
   * @param first of each measurement: the parameter of its term 0, which the other terms follow. An
   *     effect with as many terms as parameters leaves this alone, and so may any effect where all
   *     its shifts are 0.
   */
  record Partials(double[][] shiftUas, int[] first) {}

  /**
   * One unknown, in the unit that users see.
   *
   * @param nominal the value that has no effect; the unknown is the departure from it
   * @param global whether it gets a full error, at the cost of a few more passes, and a place in
   *     the summary. Only an effect with as many terms as parameters can have globals.
   */
  record Parameter(String name, String unit, double nominal, boolean global) {}

  /**
   * Where a parameter belongs, as calibration.csv has it.
   *
   * @param term from 1
   * @param cell the granule from 1, the field as P or F, and so on, by name
   */
  record Place(String effect, int term, Map<String, String> cell) {}

  List<Parameter> parameters();

  /** The {@link Place#cell} of a parameter. */
  default Map<String, String> cell(int parameter) {
    return Map.of();
  }

  /** The parameters that one measurement depends on. By default that is all of them. */
  default int terms() {
    return parameters().size();
  }

  /** Writes every term of every measurement. */
  void partials(Circumstances measurements, Partials out);

  /**
   * Whether all partial derivatives vary smoothly during a transit, which lets globals be packed
   * better.
   */
  default boolean smooth() {
    return false;
  }

  /**
   * Whether the terms are nearly orthogonal to each other and to those of all effects that say so.
   */
  default boolean orthogonal() {
    return false;
  }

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
