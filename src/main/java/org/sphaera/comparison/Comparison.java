package org.sphaera.comparison;

import java.util.List;
import org.sphaera.api.Api;

/**
 * A catalogue minus a reference; docs/compare.md explains the figures.
 *
 * @param first what the catalogue is, in words; {@code second} likewise for the reference
 * @param epoch the Julian year of the differences; NaN if no catalogue states one
 * @param sources those that were compared
 * @param bands the accuracy in a few broad bands of magnitude
 * @param notes what was left out or assumed
 */
@Api
public record Comparison(
    String first,
    String second,
    double epoch,
    long sources,
    List<Parameter> frame,
    List<Accuracy> accuracy,
    List<Accuracy> bands,
    List<Pairs> correlation,
    List<String> notes) {

  /**
   * One of orientation_x to _z, spin_x to _z, glide_x to _z and parallax_offset; NaN if it cannot
   * be told.
   */
  public record Parameter(String name, double value, double error, String unit) {}

  /** The covariance, in mas^2, of the parallax differences of sources that lie so far apart. */
  public record Pairs(double fromDeg, double toDeg, long pairs, double covariance, double error) {}

  /** The frame's parameter of that name. */
  public Parameter frame(String name) {
    return frame.get(FrameFit.NAMES.indexOf(name));
  }
}
