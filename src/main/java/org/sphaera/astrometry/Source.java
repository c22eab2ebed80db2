package org.sphaera.astrometry;

import java.math.BigInteger;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sphaera.api.Api;

/**
 * A source as a run knows it, at the run's reference epoch.
 *
 * @param reference the starting values, to which the unknowns are corrections
 * @param magnitude NaN if unknown
 * @param truth known in a simulation only
 * @param frameTarget where the frame wants this source to be; null if it has no say in the frame
 * @param disturbed true for a simulated binary
 * @param inherited true if the reference is the previous cycle's solution
 * @param radialVelocityKmS as it was given; NaN if it was not
 * @param singleFit for a source from epoch astrometry, its solution on the archive's own attitude
 * @param columns the colour, and the further columns of its catalogue that were kept
 */
@Api
public record Source(
    String id,
    Astrometry reference,
    double magnitude,
    @Nullable Astrometry truth,
    @Nullable Astrometry frameTarget,
    boolean disturbed,
    boolean inherited,
    double radialVelocityKmS,
    @Nullable SingleFit singleFit,
    NamedValues columns) {

  /**
   * The archive's solution of one source.
   *
   * @param excessNoiseUas the archive's, which formal weights add to each measurement's error
   */
  public record SingleFit(Astrometry astrometry, double excessNoiseUas) {}

  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,18}");

  /** Whether an id comes back unchanged from a 64-bit integer. */
  public static boolean isIntegerId(String id) {
    return INTEGER.matcher(id).matches() && new BigInteger(id).bitLength() < Long.SIZE;
  }

  /** An id as ids are matched: the designations "Gaia DR3 123" and "HIP 123" stand for 123. */
  public static String bareId(String id) {
    return id.regionMatches(true, 0, "Gaia", 0, 4) || id.regionMatches(true, 0, "HIP", 0, 3)
        ? id.replaceFirst("(?i)^(Gaia[ _]?E?DR\\d[ _]|HIP[ _]*)(?=\\d+$)", "")
        : id;
  }

  /** A source without a colour or further columns. */
  public Source(
      String id,
      Astrometry reference,
      double magnitude,
      @Nullable Astrometry truth,
      @Nullable Astrometry frameTarget,
      boolean disturbed,
      boolean inherited,
      double radialVelocityKmS,
      @Nullable SingleFit singleFit) {
    this(
        id,
        reference,
        magnitude,
        truth,
        frameTarget,
        disturbed,
        inherited,
        radialVelocityKmS,
        singleFit,
        NamedValues.NONE);
  }

  /** A source without a radial velocity. */
  public Source(
      String id,
      Astrometry reference,
      double magnitude,
      @Nullable Astrometry truth,
      @Nullable Astrometry frameTarget,
      boolean disturbed,
      boolean inherited) {
    this(id, reference, magnitude, truth, frameTarget, disturbed, inherited, Double.NaN, null);
  }

  /** A source of which only the starting values are known. */
  public static Source startingAt(String id, Astrometry start) {
    return new Source(id, start, Double.NaN, null, null, false, false);
  }

  /** A catalogue's star at an epoch. If it is to fix the frame, it does so where it is. */
  public static Source of(Star star, double epoch, boolean inFrame) {
    Astrometry start = star.at(epoch).astrometry();
    return new Source(
        star.id(),
        start,
        star.magnitude(),
        null,
        inFrame ? start : null,
        false,
        false,
        star.radialVelocityKmS(),
        null,
        star.columns());
  }

  /** This source as the next cycle starts with it, from a solution or, without one, as it was. */
  public Source continuedFrom(Astrometry solution, boolean solved) {
    return new Source(
        id,
        solution,
        magnitude,
        truth,
        frameTarget,
        disturbed,
        solved,
        radialVelocityKmS,
        singleFit,
        columns);
  }

  /**
   * This source with or without a say in the frame. A new member's target is its truth, or else
   * where it starts.
   */
  public Source inFrame(boolean member) {
    Astrometry target =
        frameTarget != null ? frameTarget : Objects.requireNonNullElse(truth, reference);
    return new Source(
        id,
        reference,
        magnitude,
        truth,
        member ? target : null,
        disturbed,
        inherited,
        radialVelocityKmS,
        singleFit,
        columns);
  }

  /** The colour, as the effective wavenumber in 1/um; NaN if unknown. */
  public double nuEff() {
    return columns.get(NamedValues.NU_EFF);
  }

  /**
   * The radial motion over the parallax, 1/yr: the radial velocity in au a year. The solver forms
   * the radial motion from this and its own parallax. 0 without a radial velocity.
   */
  public double radialRate() {
    if (Double.isNaN(radialVelocityKmS)) {
      return 0;
    }
    // The reference holds the velocity at the run's epoch, which differs a little from the given.
    return reference.parallax() != 0
        ? reference.radialMotion() / reference.parallax()
        : Astrometry.radialMotion(radialVelocityKmS, 1);
  }

  /** The starting values with a correction, and with the radial motion of the new parallax. */
  public Astrometry corrected(double[] correction) {
    Astrometry a = reference.corrected(correction, 0);
    return a.withRadialMotion(
        a.radialMotion() + radialRate() * (a.parallax() - reference.parallax()));
  }
}
