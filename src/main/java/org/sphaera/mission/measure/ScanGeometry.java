package org.sphaera.mission.measure;

import java.util.Arrays;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.numeric.TimeSegments;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * Where a source's images lay and where the Sun stood, at the measurements that {@link FieldAngles}
 * has just computed. Each column is worked out when it is first asked for, and is valid until the
 * next source. Angles are good to 1e-8 rad, which is ample for the effects that depend on them.
 */
public final class ScanGeometry {
  /** Up to this tangent, five terms of the arc tangent's series are good to 2e-9. */
  private static final double SERIES_LIMIT = 0.2;

  private final ReferenceAttitude reference;
  private final FieldAngles angles;
  private final Sightlines lines;
  private final TimeSegments pieces;
  private final VectorColumns fromSun = new VectorColumns();
  private final VectorColumns spinPhase = new VectorColumns();
  private double[] zeta = new double[0];
  private Triad triad = Triad.at(0, 0);
  private int count;
  private short[] detector = new short[0];
  private boolean hasZeta;
  private boolean hasSun;
  private boolean hasSpinPhase;

  ScanGeometry(
      ReferenceAttitude reference, FieldAngles angles, Sightlines lines, TimeSegments pieces) {
    this.reference = reference;
    this.angles = angles;
    this.lines = lines;
    this.pieces = pieces;
  }

  void moveTo(Triad source, Observations measurements) {
    triad = source;
    count = measurements.count;
    detector = measurements.detector;
    hasZeta = false;
    hasSun = false;
    hasSpinPhase = false;
  }

  /** The computed AC angle, rad. */
  public double[] zeta() {
    if (!hasZeta) {
      hasZeta = true;
      zeta = zeta.length < count ? new double[2 * count] : zeta;
      for (int i = 0; i < count; i++) {
        double t =
            lines.up[i]
                / Math.sqrt(
                    lines.forward[i] * lines.forward[i] + lines.sideways[i] * lines.sideways[i]);
        double s = t * t;
        zeta[i] =
            Math.abs(t) < SERIES_LIMIT
                ? t - t * s * (1.0 / 3 - s * (0.2 - s * (1.0 / 7 - s * (1.0 / 9))))
                : angles.zeta(i);
      }
    }
    return zeta;
  }

  /** The observer's position relative to the Sun, au, along the source's p, q and r. */
  public VectorColumns fromSun() {
    if (!hasSun) {
      hasSun = true;
      fromSun.reserve(count);
      for (int n = 0; n < pieces.count; n++) {
        Vec3 first = triad.toLocal(reference.fromSun(pieces.cell[n], 0));
        Vec3 middle = triad.toLocal(reference.fromSun(pieces.cell[n], 1));
        Vec3 last = triad.toLocal(reference.fromSun(pieces.cell[n], 2));
        Vec3 slope = last.minus(first).times(0.5);
        Vec3 curve = last.plus(first).times(0.5).minus(middle);
        int i = pieces.first[n];
        do {
          double t = lines.phase[i];
          fromSun.x[i] = middle.x() + t * (slope.x() + t * curve.x());
          fromSun.y[i] = middle.y() + t * (slope.y() + t * curve.y());
          fromSun.z[i] = middle.z() + t * (slope.z() + t * curve.z());
        } while (++i != pieces.first[n + 1]);
      }
    }
    return fromSun;
  }

  /**
   * The cosine and sine of the spin phase Omega, as x and y. The Sun lies at azimuth -Omega about
   * the spin axis.
   */
  public VectorColumns spinPhase() {
    if (!hasSpinPhase) {
      hasSpinPhase = true;
      spinPhase.reserve(count);
      VectorColumns sun = fromSun();
      for (int i = 0; i < count; i++) {
        Vec3 phase = phase(i, sun.x[i], sun.y[i], sun.z[i]);
        spinPhase.x[i] = phase.x();
        spinPhase.y[i] = phase.y();
      }
    }
    return spinPhase;
  }

  /** The same at one measurement alone. */
  public Vec3 spinPhaseAt(int i) {
    int found = Arrays.binarySearch(pieces.first, 0, pieces.count, i);
    Vec3 sun =
        triad.toLocal(
            reference.fromSunAt(pieces.cell[found >= 0 ? found : -found - 2], lines.phase[i]));
    return phase(i, sun.x(), sun.y(), sun.z());
  }

  private Vec3 phase(int i, double sunP, double sunQ, double sunR) {
    // The Sun's components along the scan and towards the source, both over cos(zeta). The
    // sightline has the length of one half, to 1e-4.
    double east = angles.east[i];
    double north = angles.north[i];
    if (Detector.acrossScan(detector[i])) {
      double secant = 1 / Math.sqrt(1 - 4 * lines.up[i] * lines.up[i]);
      east = secant * angles.north[i];
      north = -secant * angles.east[i];
    }
    double ahead = -(east * sunP + north * sunQ);
    double outward = 2 * lines.up[i] * (east * sunQ - north * sunP) - sunR;
    // The image's azimuth, as a vector.
    double cos = lines.cos[i] * lines.forward[i] - lines.sin[i] * lines.sideways[i];
    double sin = lines.sin[i] * lines.forward[i] + lines.cos[i] * lines.sideways[i];
    double x = outward * cos - ahead * sin;
    double y = -(outward * sin + ahead * cos);
    double scale = 1 / Math.sqrt(x * x + y * y);
    return new Vec3(x * scale, y * scale, 0);
  }
}
