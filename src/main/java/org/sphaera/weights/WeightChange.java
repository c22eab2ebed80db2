package org.sphaera.weights;

/**
 * What a weight update did.
 *
 * @param change the relative RMS change of the weights, leaving out a factor common to all; NaN if
 *     only the primary sources were chosen anew
 * @param flips the sources that became primary or ceased to be
 * @param typicalExcess the median source's excess noise over its formal AL error
 * @param provisional see {@link NoiseLevel#provisional}
 * @param move how far the new weights move the parallaxes at a fixed attitude: RMS, in formal
 *     errors
 * @param formalErrorUas the typical formal error of a parallax, 1 / RMS(1 / sigma), which turns an
 *     error in uas into a share of the formal errors
 */
public record WeightChange(
    double change,
    long flips,
    double typicalExcess,
    boolean provisional,
    double move,
    double formalErrorUas) {

  /** Whether these are proper weights, under which every source kept its rank. */
  public boolean decided() {
    return flips == 0 && !provisional;
  }
}
