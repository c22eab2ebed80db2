package org.sphaera.mission.numeric;

import org.sphaera.astrometry.Tcb;

/**
 * An angle that grows at a constant rate. Whole turns are removed in integer arithmetic, since rate
 * times time in doubles would round the spin phase to 1e-10 rad after some decades.
 */
public final class SteadyAngle {
  private final long epoch;
  private final double angleAtEpoch;
  private final double radPerNanosecond;

  /** The period rounded to nanoseconds, and the angle by which that exceeds a turn. */
  private final long cycle;

  private final double excessPerCycle;

  public SteadyAngle(long epoch, double radAtEpoch, double radPerSecond) {
    this.epoch = epoch;
    angleAtEpoch = radAtEpoch;
    radPerNanosecond = radPerSecond / Tcb.SECOND;
    double period = 2 * Math.PI / radPerNanosecond;
    cycle = Math.max(1, Math.round(period));
    excessPerCycle = ((double) cycle - period) * radPerNanosecond;
  }

  /** The angle in radians, within about a turn of its value at the epoch. */
  public double at(long time) {
    long elapsed = time - epoch;
    long cycles = elapsed / cycle;
    long rest = elapsed - cycles * cycle;
    return angleAtEpoch + (double) cycles * excessPerCycle + (double) rest * radPerNanosecond;
  }
}
