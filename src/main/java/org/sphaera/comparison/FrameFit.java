package org.sphaera.comparison;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.astrometry.Vec3;

/**
 * The orientation, spin, glide and parallax offset of some sources against a reference: ten
 * unknowns, in uas and uas/yr. Positions, proper motions and parallaxes are fitted apart.
 */
public final class FrameFit implements Serializable {
  private static final long serialVersionUID = 1;

  /** The unknowns in their order. The first six are a rotation, as the frame rotator has it. */
  public static final List<String> NAMES =
      List.of(
          "orientation_x",
          "orientation_y",
          "orientation_z",
          "spin_x",
          "spin_y",
          "spin_z",
          "glide_x",
          "glide_y",
          "glide_z",
          "parallax_offset");

  public static final int SPIN = 3;
  public static final int GLIDE = 6;
  public static final int OFFSET = 9;

  private final PatternFit positions;
  private final PatternFit motions;
  private final PatternFit parallaxes;
  private PatternFit[] known = {};

  /** So many sources settle the rule for outliers. */
  public static final int SAMPLE = 20_000;

  /**
   * A fit whose rule a sample has settled, and to which all sources are then to be added.
   *
   * @param glideUas the RMS that each component of the glide may have; infinite to leave it free
   */
  public FrameFit(double glideUas, List<Difference> sample) {
    positions = new PatternFit(PatternFit.Pattern.ORIENTATION, glideUas);
    motions = new PatternFit(PatternFit.Pattern.SPIN_AND_GLIDE, glideUas);
    parallaxes = new PatternFit(PatternFit.Pattern.OFFSET, glideUas);
    Stream.of(positions, motions, parallaxes).forEach(part -> part.settle(sample));
  }

  private FrameFit(FrameFit whole) {
    positions = whole.positions.copy();
    motions = whole.motions.copy();
    parallaxes = whole.parallaxes.copy();
  }

  /** With the same rule and no sums: for a part of the sources, or for another thread. */
  public FrameFit copy() {
    return new FrameFit(this);
  }

  /** Adds the sums of a {@link #copy}. */
  public void addAll(FrameFit part) {
    positions.addAll(part.positions);
    motions.addAll(part.motions);
    parallaxes.addAll(part.parallaxes);
  }

  /** A source's differences less the frame, as far as that is determined. */
  public double[] residuals(Difference source) {
    double[] uas = source.uas().clone();
    for (PatternFit part : known) {
      part.subtract(source.triad(), uas);
    }
    return uas;
  }

  public boolean isOutlier(Difference source) {
    return positions.rejects(source) || motions.rejects(source) || parallaxes.rejects(source);
  }

  public void add(Difference source) {
    positions.add(source);
    motions.add(source);
    parallaxes.add(source);
  }

  /** Fits what has been added. */
  public FrameFit solve() {
    Stream.of(positions, motions, parallaxes).forEach(PatternFit::solve);
    known =
        Stream.of(positions, motions, parallaxes)
            .filter(PatternFit::determined)
            .toArray(PatternFit[]::new);
    return this;
  }

  public boolean determined(int unknown) {
    return part(unknown).determined();
  }

  /** The shortest solution's, if the unknown is not determined. */
  public double value(int unknown) {
    return part(unknown).value(within(unknown));
  }

  /** The three unknowns from one on. */
  public Vec3 vector(int first) {
    return new Vec3(value(first), value(first + 1), value(first + 2));
  }

  /** With the sources taken as independent. */
  public double covariance(int i, int j) {
    return part(i) == part(j) ? part(i).covariance(within(i), within(j)) : 0;
  }

  public double error(int unknown) {
    return Math.sqrt(covariance(unknown, unknown));
  }

  /** The sources that an unknown rests on. */
  public long used(int unknown) {
    return part(unknown).used();
  }

  public long outliers(int unknown) {
    return part(unknown).offered() - part(unknown).used();
  }

  /** The RMS that had to be added to the errors of the differences behind an unknown. */
  public double excessUas(int unknown) {
    return part(unknown).excessUas();
  }

  /** For each unknown, its derivatives with respect to a source's five differences. */
  public double[][] influence(Difference source) {
    double[][] rows = new double[NAMES.size()][Astrometry.PARAMETERS];
    positions.influence(source, rows, 0);
    motions.influence(source, rows, SPIN);
    parallaxes.influence(source, rows, OFFSET);
    return rows;
  }

  boolean usesParallax(Difference source) {
    return parallaxes.uses(source);
  }

  private PatternFit part(int unknown) {
    return unknown < SPIN ? positions : unknown < OFFSET ? motions : parallaxes;
  }

  private static int within(int unknown) {
    return unknown - (unknown < SPIN ? 0 : unknown < OFFSET ? SPIN : OFFSET);
  }
}
