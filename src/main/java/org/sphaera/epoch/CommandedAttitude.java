package org.sphaera.epoch;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.sphaera.astrometry.Tcb;
import org.sphaera.mission.Interval;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.scan.GaiaScanningLaw;
import org.sphaera.mission.scan.ScanningLaw;

/**
 * The reference attitude of a run from epoch astrometry: Gaia's scanning law, without a hole at its
 * switches, and with each switch where the data have it.
 */
public final class CommandedAttitude {
  /**
   * Eight degrees of spin, ns. The measurements are converted on this very table, so its error of
   * some uas cancels, and it is a quarter of the size of a simulation's.
   */
  private static final long STEP = 480 * Tcb.SECOND;

  private static final long PIECE = ReferenceAttitude.STEPS * STEP;
  private static final GaiaScanningLaw LAW = GaiaScanningLaw.of(1);

  private CommandedAttitude() {}

  /**
   * For each switch, the last time that fits only the phase before and the first that fits only the
   * one after.
   */
  public static long[] noBounds() {
    return LongStream.range(0, 2L * LAW.switches().size())
        .map(i -> i % 2 == 0 ? Long.MIN_VALUE : Long.MAX_VALUE)
        .toArray();
  }

  /** Narrows the bounds of switch {@code n} by a time that fits only one of its phases. */
  public static void bound(long[] bounds, int n, boolean before, long time) {
    if (before) {
      bounds[2 * n] = Math.max(bounds[2 * n], time);
    } else {
      bounds[2 * n + 1] = Math.min(bounds[2 * n + 1], time);
    }
  }

  /** The law's switches, each moved as little as the bounds ask. */
  static long[] switches(long[] bounds) {
    long[] times = LAW.switches().stream().mapToLong(time -> time).toArray();
    for (int n = 0; n < times.length; n++) {
      if (bounds[2 * n] >= times[n]) {
        times[n] = (Math.floorDiv(bounds[2 * n], PIECE) + 1) * PIECE;
      } else if (bounds[2 * n + 1] < times[n]) {
        times[n] = Math.floorDiv(bounds[2 * n + 1], PIECE) * PIECE;
      }
    }
    return times;
  }

  /** The table over a span. Each piece follows one phase of the law from end to end. */
  public static ReferenceAttitude over(Interval span, long[] bounds) {
    long start = Math.floorDiv(span.start(), PIECE) * PIECE;
    long[] switches = switches(bounds);
    return ReferenceAttitude.sampleByPiece(
        new Interval(start, span.end()),
        STEP,
        middle -> {
          int phase = (int) Arrays.stream(switches).filter(time -> time <= middle).count();
          ScanningLaw law =
              LAW.phaseAt(phase == 0 ? Long.MIN_VALUE : LAW.switches().get(phase - 1));
          return law::attitude;
        },
        ReferenceAttitude.State::nominal);
  }
}
