package org.sphaera.statistics;

import org.sphaera.api.Api;

/**
 * A sudden change of the AL attitude that the residuals show.
 *
 * @param time TCB, ns; good to about a quarter of a knot interval
 * @param size of the step: mas for a clank, and mas/s for a hit
 * @param significance the size over its error
 */
@Api
public record AttitudeEvent(long time, Type type, double size, double significance) {
  /** What has a step. */
  public enum Type {
    /** The angle. */
    CLANK,
    /** The rate, as by a micrometeoroid. */
    HIT
  }
}
