package org.sphaera.astrometry;

import org.sphaera.api.Api;

/**
 * One row of a catalogue.
 *
 * @param id an integer of any size or a name, exactly as given
 * @param epoch the Julian year (TCB) at which the astrometry holds; NaN if the catalogue is silent
 * @param magnitude in the G band or the nearest at hand; NaN if unknown
 * @param frameReference whether the source is one of those that define the celestial frame
 * @param radialVelocityKmS as the catalogue gives it, even without a parallax; NaN if it gives none
 * @param columns the colour, and the further columns that were kept
 */
@Api
public record Star(
    String id,
    double epoch,
    Astrometry astrometry,
    double magnitude,
    boolean frameReference,
    double radialVelocityKmS,
    NamedValues columns) {
  /** A star without a colour or further columns. */
  public Star(
      String id,
      double epoch,
      Astrometry astrometry,
      double magnitude,
      boolean frameReference,
      double radialVelocityKmS) {
    this(id, epoch, astrometry, magnitude, frameReference, radialVelocityKmS, NamedValues.NONE);
  }

  /** A star without a given radial velocity. */
  public Star(
      String id, double epoch, Astrometry astrometry, double magnitude, boolean frameReference) {
    this(id, epoch, astrometry, magnitude, frameReference, Double.NaN);
  }

  /** This star at another epoch. A star without an epoch is taken to be there already. */
  public Star at(double julianYear) {
    double years = Double.isNaN(epoch) ? 0 : julianYear - epoch;
    return new Star(
        id,
        julianYear,
        astrometry.propagated(years),
        magnitude,
        frameReference,
        radialVelocityKmS,
        columns);
  }
}
