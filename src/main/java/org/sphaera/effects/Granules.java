package org.sphaera.effects;

import org.sphaera.astrometry.Tcb;
import org.sphaera.mission.Interval;

/** The equal spans into which an effect cuts the mission. */
record Granules(Interval span, int count) {
  /** As near to so many days as divides the mission evenly; one for 0 days. */
  static Granules of(Interval span, double days) {
    double all = (double) (span.end() - span.start()) / Tcb.DAY;
    return new Granules(
        span,
        days == 0 ? 1 : (int) Math.max(1, Math.min(Integer.MAX_VALUE, Math.rint(all / days))));
  }

  /** The granules that have passed at a time, with a fraction. */
  double elapsed(long time) {
    return (double) (time - span.start()) * (count / (double) (span.end() - span.start()));
  }

  /** The granule, from 0, after so many have passed. */
  int index(double elapsed) {
    return Math.min(count - 1, (int) elapsed);
  }

  /** From -1 to 1 through that granule. */
  double tau(double elapsed) {
    return 2 * (elapsed - index(elapsed)) - 1;
  }
}
