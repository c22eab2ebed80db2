package org.sphaera.mission.scan;

import static org.sphaera.astrometry.Units.DEG;

import java.util.List;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Utc;
import org.sphaera.mission.scan.NominalScanningLaw.Anchor;
import org.sphaera.mission.scan.NominalScanningLaw.Sense;

/**
 * The law that Gaia was commanded to follow: six nominal laws, one after another. The first extends
 * backwards and the last forwards without limit. docs/transits.md says how well each is known.
 */
public final class GaiaScanningLaw implements ScanningLaw {

  /** The start of science operations, 2014-07-25. */
  public static final long START = Utc.parse("2014-07-25");

  /** The inertial spin rate in radians per second of TCB; the factor converts from TT. */
  public static final double SPIN_RATE = 2.906967072617e-4 * (1 - 1.550519768e-8);

  private static final double SOLAR_ASPECT = 45 * DEG;
  private static final Precession PRECESSION = new Precession(SOLAR_ASPECT, 4.220745);

  private record Phase(long start, Sense sense, Anchor anchor) {

    Phase(double julianDate, Sense sense, Anchor anchor) {
      this(Tcb.ofJulianDate(julianDate), sense, anchor);
    }
  }

  private static final List<Phase> PHASES =
      List.of(
          new Phase(START, Sense.HELD, Anchor.ofDegrees(2_456_536.5, 180, 307.50314)),
          // Precession starts without a jump: the two laws meet here.
          new Phase(2_456_892.5, Sense.FORWARD, Anchor.ofDegrees(2_456_892.5, 180.00583, 330.0027)),
          new Phase(2_456_925.98284, Sense.FORWARD, NominalScanningLaw.PUBLISHED),
          // Only the spin phase changes. GOST has the old one on 2017-02-08 at 12:26 UTC, and the
          // new one on 02-09 at 21:29; this is the midnight between.
          new Phase(2_457_793.5, Sense.FORWARD, Anchor.ofDegrees(2_456_536.5, 52.66, 256.5)),
          // GOST has the old phase on 2019-07-16 at 18:03 UTC, and the new one from 07-17.
          new Phase(
              2_458_681.5, Sense.REVERSED, Anchor.ofDegrees(2_458_680.5, 242.577780, 217.247967)),
          // Between 2020-07-24 and 08-03, at the instant when the two spin axes coincide.
          new Phase(
              2_459_060.2104, Sense.FORWARD, Anchor.ofDegrees(2_459_060.5, 234.602514, 40.041620)));

  private final List<NominalScanningLaw> laws;

  private GaiaScanningLaw(List<NominalScanningLaw> laws) {
    this.laws = laws;
  }

  /**
   * Gaia's law with its spin rate times {@code spinScale}. The spin axis moves as it really did.
   */
  public static GaiaScanningLaw of(double spinScale) {
    double spinRate = spinScale * SPIN_RATE;
    return new GaiaScanningLaw(
        PHASES.stream()
            .map(
                p ->
                    new NominalScanningLaw(
                        SOLAR_ASPECT, PRECESSION, p.sense(), spinRate, p.anchor()))
            .toList());
  }

  @Override
  public Quaternion attitude(long time) {
    return phaseAt(time).attitude(time);
  }

  /** The law of the phase that holds at an instant. It goes on smoothly beyond the phase's ends. */
  public ScanningLaw phaseAt(long time) {
    int phase = PHASES.size() - 1;
    while (phase > 0 && time < PHASES.get(phase).start()) {
      phase--;
    }
    return laws.get(phase);
  }

  @Override
  public List<Long> switches() {
    return PHASES.stream().skip(1).map(Phase::start).toList();
  }
}
