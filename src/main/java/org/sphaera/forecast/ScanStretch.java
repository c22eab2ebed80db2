package org.sphaera.forecast;

import java.util.ArrayList;
import java.util.List;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.ScanningLaw;

/**
 * A stretch of scanning without a switch, and so short that each field meets a star at most once.
 *
 * @param end the first instant after it
 * @param toInstrument the rotation from ICRS to instrument axes at its middle
 * @param spinAxis at its middle
 */
record ScanStretch(long start, long end, Quaternion toInstrument, Vec3 spinAxis) {

  /** The longest a sweep lasts: half a revolution. */
  static final long LENGTH = Tcb.DAY / 8;

  /**
   * The sweeps that cover a span, split into runs at the law's switches. They lie on a fixed grid,
   * so that a transit comes out the same whatever span it is asked in.
   */
  static List<List<ScanStretch>> runs(ScanningLaw law, long from, long to) {
    List<Long> switches = law.switches();
    List<List<ScanStretch>> runs = new ArrayList<>();
    List<ScanStretch> run = new ArrayList<>();
    long start = Math.floorDiv(from, LENGTH) * LENGTH;
    while (start < to) {
      long end = endOfSweep(start, switches);
      Quaternion attitude = law.attitude(middle(start, end));
      run.add(new ScanStretch(start, end, attitude.inverse(), attitude.rotate(new Vec3(0, 0, 1))));
      if (end >= to || switches.contains(end)) {
        runs.add(List.copyOf(run));
        run.clear();
      }
      start = end;
    }
    return List.copyOf(runs);
  }

  long middle() {
    return middle(start, end);
  }

  /** The instant of this sweep that is nearest to {@code time}. */
  long clamp(long time) {
    return Math.max(start, Math.min(end - 1, time));
  }

  private static long middle(long start, long end) {
    return start + (end - start) / 2;
  }

  private static long endOfSweep(long start, List<Long> switches) {
    long end = (Math.floorDiv(start, LENGTH) + 1) * LENGTH;
    for (long jump : switches) {
      if (start < jump && jump < end) {
        return jump;
      }
    }
    return end;
  }
}
