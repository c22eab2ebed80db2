package org.sphaera.comparison;

import java.util.List;
import org.sphaera.api.Api;
import org.sphaera.error.BadInputException;

/**
 * A catalogue minus a reference; docs/compare.md explains the figures.
 *
 * @param first what the catalogue is, in words; {@code second} likewise for the reference
 * @param epoch the Julian year of the differences; NaN if no catalogue states one
 * @param sources those that were compared
 * @param bands the accuracy in a few broad bands of magnitude
 * @param notes what was left out or assumed
 * @param frameByMagnitude for the bands that were asked for, the brightest first
 * @param disagreement in what the frames of bright and faint sources differ, in words; or empty
 * @param outliers the worst few of the differences, worst first
 * @param differences of every pair, in the order of the first catalogue. Many are kept in a
 *     temporary file. A run's own comparison has none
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
    List<String> notes,
    List<Band> frameByMagnitude,
    String disagreement,
    List<Row> outliers,
    Iterable<Row> differences) {
  /**
   * How sources are matched and grouped.
   *
   * @param radiusArcsec within which they are matched by position; NaN to match their ids
   * @param bandEdges the magnitudes between the bands that get a frame of their own
   */
  public record Plan(double radiusArcsec, List<Double> bandEdges) {
    /** By id, without bands. */
    public static final Plan BY_ID = new Plan(Double.NaN, List.of());

    /** Sorts the edges, and refuses what cannot be meant. */
    public Plan {
      bandEdges = bandEdges.stream().distinct().sorted().toList();
      if (radiusArcsec <= 0 || radiusArcsec > 3600) {
        throw new BadInputException(
            "--radius cannot be " + radiusArcsec + "; give arcseconds, above 0 and up to 3600");
      } else if (bandEdges.size() > 20
          || !bandEdges.stream().allMatch(edge -> Math.abs(edge) < 50)) {
        throw new BadInputException(
            "--bands cannot be " + bandEdges + "; give up to 20 magnitudes, as in 11,13");
      }
    }
  }

  /** The frame of the sources from one magnitude to below another; an open end is NaN. */
  public record Band(double from, double to, long sources, List<Parameter> frame) {
    /** Such as "G = 11 to 13". */
    public String name() {
      return (Double.isNaN(from)
              ? "G < " + to
              : Double.isNaN(to) ? "G > " + from : "G = " + from + " to " + to)
          .replaceAll("\\.0\\b", "");
    }
  }

  /**
   * One pair's five differences less the frame, which is that of its band if bands were asked for.
   *
   * @param values in mas and mas/yr, as are the errors; NaN for a parameter that a side lacks
   * @param chi2 of the values that have errors, with their correlations
   * @param outlier whether the frame's fit has left out its position, its motion or its parallax
   */
  public record Row(
      String id,
      String secondId,
      double magnitude,
      double[] values,
      double[] errors,
      double chi2,
      boolean outlier) {}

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
