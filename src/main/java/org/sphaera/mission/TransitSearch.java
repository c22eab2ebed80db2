package org.sphaera.mission;

import java.util.BitSet;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Vec3;

/**
 * Finds roughly when a direction crosses the fields of view, for the simulator and for forecasts.
 *
 * <p>Time is cut into equal pieces, each a small part of a spin. The spin axis moves a few degrees
 * a day, so the search leaps ahead while the direction is far from the scan circle, and otherwise
 * from one field to the next. Immutable and thread-safe.
 */
public final class TransitSearch {
  private static final int AXES = 9;

  /** A crossing this many pieces from a piece's middle is its own. Neighbours thus overlap. */
  private static final double OWN_PIECES = 0.75;

  /** Receives the approximate time at which the direction crosses a field's centre. */
  @FunctionalInterface
  public interface Crossings {
    void add(long time, boolean following);
  }

  /** The attitude in a piece, at a phase from -1 to 1; NaN where it is unknown. */
  @FunctionalInterface
  public interface Attitude {
    Quaternion at(int piece, double phase);
  }

  private final FocalPlane plane;
  private final long origin;
  private final long pieceLength;
  private final int pieces;

  /** The instrument's x, y and z axes in the middle of each piece. */
  private final float[] axes;

  private final BitSet unknown = new BitSet();
  private final double spinPerPiece;
  private final double driftPerPiece;

  /** The largest second difference of the spin axis from piece to piece. */
  private final double bend;

  /** A search in a mission's reference attitude. */
  public static TransitSearch of(Mission mission) {
    ReferenceAttitude reference = mission.reference();
    return new TransitSearch(
        mission.focalPlane(),
        reference.origin(),
        reference.pieceLength(),
        reference.pieces(),
        reference::attitude);
  }

  /** A search in so many pieces of {@code pieceLength} ns, each under a quarter of a spin. */
  public TransitSearch(
      FocalPlane plane, long origin, long pieceLength, int pieces, Attitude attitude) {
    this.plane = plane;
    this.origin = origin;
    this.pieceLength = pieceLength;
    this.pieces = pieces;
    axes = new float[AXES * pieces];
    double spin = 0;
    double drift = 0;
    for (int piece = 0; piece < pieces; piece++) {
      Quaternion middle = attitude.at(piece, 0);
      for (int axis = 0; axis < 3; axis++) {
        Vec3 v = middle.rotate(new Vec3(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0));
        axes[AXES * piece + 3 * axis] = (float) v.x();
        axes[AXES * piece + 3 * axis + 1] = (float) v.y();
        axes[AXES * piece + 3 * axis + 2] = (float) v.z();
      }
      if (Double.isNaN(middle.w())) {
        unknown.set(piece);
      } else {
        Quaternion change = attitude.at(piece, -1).inverse().after(attitude.at(piece, 1));
        spin += 2 * StrictMath.atan2(change.z(), change.w());
        drift = Math.max(drift, 2 * Math.sqrt(change.x() * change.x() + change.y() * change.y()));
      }
    }
    spinPerPiece = spin / (pieces - unknown.cardinality());
    // Within a piece the axis may move a little faster than from end to end.
    driftPerPiece = 1.02 * drift;
    double largest = Double.MIN_NORMAL;
    for (int piece = 1; piece + 1 < pieces; piece++) {
      double second =
          spinAxis(piece - 1).plus(spinAxis(piece + 1)).minus(spinAxis(piece).times(2)).norm();
      largest = second > largest ? second : largest;
    }
    bend = largest;
  }

  /** The mean spin rate, rad/ns. */
  public double spinRate() {
    return spinPerPiece / (double) pieceLength;
  }

  /** The fastest motion of the spin axis, over the spin rate. */
  public double driftPerSpin() {
    return driftPerPiece / spinPerPiece;
  }

  /**
   * Reports every crossing that may be a transit of a star within {@code margin} rad of a
   * direction.
   */
  public void search(Vec3 direction, double margin, Crossings out) {
    // A transit is judged at its first CCD, up to half a field before the crossing.
    double slack = driftPerPiece * (1 + plane.length() / spinPerPiece / 2);
    double near = AngleTable.sin(plane.reach()) + slack + margin;
    int piece = 0;
    int resume = nextUnknown(0);
    long[] last = {Long.MIN_VALUE, Long.MIN_VALUE};
    while (piece < pieces) {
      if (piece >= resume) {
        // The axis may jump here, so a leap must not pass over it.
        piece = resume + 1;
        resume = nextUnknown(piece);
        continue;
      }
      double height = dot(piece, 2, direction);
      if (Math.abs(height) > near) {
        piece = (int) Math.min(resume, piece + 1 + piecesAway(piece, direction, height, near));
        continue;
      }
      double azimuth = roughAzimuth(dot(piece, 1, direction), dot(piece, 0, direction));
      double soonest = 2 * Math.PI / spinPerPiece;
      for (int field = 0; field < 2; field++) {
        double ahead =
            wrap(azimuth - plane.azimuth(field == 1), -OWN_PIECES * spinPerPiece) / spinPerPiece;
        long time =
            origin + piece * pieceLength + pieceLength / 2 + (long) (ahead * (double) pieceLength);
        if (ahead < OWN_PIECES && time > last[field] + 4 * pieceLength) {
          out.add(time, field == 1);
          last[field] = time;
        } else if (ahead >= OWN_PIECES) {
          soonest = Math.min(soonest, ahead);
        }
      }
      // Precession changes the rate at which the azimuth falls, so a leap stops a fifth short.
      piece = Math.min(resume, piece + Math.max(1, (int) (0.8 * soonest)));
    }
  }

  /**
   * For how many pieces a direction at this height over the scan circle surely stays away. After n
   * pieces its distance d has changed by at least n v - n^2 bend / 2, with v its present change.
   */
  private double piecesAway(int piece, Vec3 direction, double height, double near) {
    double distance = Math.abs(height) - near;
    double atFullSpeed = distance / driftPerPiece;
    double v =
        piece + 1 < pieces
            ? Math.signum(height) * (dot(piece + 1, 2, direction) - height)
            : Double.NaN;
    double bending = (v + Math.sqrt(v * v + 2 * bend * distance)) / bend;
    return bending > atFullSpeed ? bending : atFullSpeed;
  }

  /** The angle of (x, y) to 1e-7 rad, without the native call that StrictMath makes. */
  private static double roughAzimuth(double y, double x) {
    // Two halvings, by tan(a / 2) = y / (r + x), leave under 23 degrees for the series.
    double across = Math.abs(x) + Math.sqrt(x * x + y * y);
    double t = y / (across + Math.sqrt(across * across + y * y));
    double tt = t * t;
    double series = 1.0 / 9 - tt * (1.0 / 11 - tt * (1.0 / 13 - tt / 15));
    double angle = 4 * t * (1 - tt * (1.0 / 3 - tt * (1.0 / 5 - tt * (1.0 / 7 - tt * series))));
    return x >= 0 ? angle : Math.copySign(Math.PI, y) - angle;
  }

  private Vec3 spinAxis(int piece) {
    int at = AXES * piece + 6;
    return new Vec3(axes[at], axes[at + 1], axes[at + 2]);
  }

  private int nextUnknown(int from) {
    int next = unknown.nextSetBit(from);
    return next < 0 ? pieces : next;
  }

  private double dot(int piece, int axis, Vec3 direction) {
    int at = AXES * piece + 3 * axis;
    return axes[at] * direction.x() + axes[at + 1] * direction.y() + axes[at + 2] * direction.z();
  }

  /** The angle, plus or minus a whole turn, that lies within one turn above {@code lowest}. */
  private static double wrap(double angle, double lowest) {
    return angle - 2 * Math.PI * Math.floor((angle - lowest) / (2 * Math.PI));
  }
}
