package org.sphaera.astrometry;

/**
 * One row of a catalogue.
 *
 * @param id an integer of any size or a name, exactly as given
 * @param epoch the Julian year (TCB) at which the astrometry holds; NaN if the catalogue is silent
 * @param magnitude in the G band or the nearest at hand; NaN if unknown
 * @param frameReference whether the source is one of those that define the celestial frame
 */
public record Star(
    String id, double epoch, Astrometry astrometry, double magnitude, boolean frameReference) {

  /** This star at another epoch. A star without an epoch is taken to be there already. */
  public Star at(double julianYear) {
    double years = Double.isNaN(epoch) ? 0 : julianYear - epoch;
    return new Star(id, julianYear, astrometry.propagated(years), magnitude, frameReference);
  }
}
