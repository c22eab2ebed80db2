package org.sphaera.effects;

import java.util.List;

/** Something that shifts measured field angles, linearly in a few parameters. */
public interface Effect {

  /** Receives the partial derivatives of one measurement. */
  @FunctionalInterface
  interface Partials {
    /** A unit of the effect's parameter with this index shifts the angle by so many uas. */
    void add(int parameter, double shiftUas);
  }

  /**
   * One unknown, in the unit that users see.
   *
   * @param nominal the value that has no effect; the unknown is the departure from it
   * @param global whether it gets a full error, at the cost of one more solve, and a place in the
   *     summary
   */
  record Parameter(String name, String unit, double nominal, boolean global) {}

  List<Parameter> parameters();

  /** Reports the partial derivatives that are not zero. */
  void partials(Measurement measurement, Partials out);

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
