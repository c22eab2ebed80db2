package org.sphaera.mission;

import org.sphaera.api.Api;

/** The instants from {@code start} up to, but without, {@code end}; nanoseconds of TCB. */
@Api
public record Interval(long start, long end) {

  public Interval {
    if (end < start) {
      throw new IllegalArgumentException("interval ends at " + end + ", before its start " + start);
    }
  }

  public boolean contains(long time) {
    return start <= time && time < end;
  }

  /** Whether this interval shares an instant with another, likewise half-open. */
  public boolean overlaps(long start, long end) {
    return Math.max(this.start, start) < Math.min(this.end, end);
  }
}
