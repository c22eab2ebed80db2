package org.sphaera.mission.measure;

import java.util.Arrays;
import java.util.BitSet;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.numeric.AngleTable;

/**
 * Finds roughly when a direction crosses the fields of view, for the simulator and for forecasts.
 *
 * <p>Time is cut into equal pieces, each a small part of a spin. The spin axis moves a few degrees
 * a day, so the search leaps ahead while the direction is far from the scan circle. Of the other
 * pieces it keeps those in which a field looks that way. Neighbouring stars can share that list.
 * Immutable and thread-safe.
 */
public final class TransitSearch {
  private static final int AXES = 9;

  /** A crossing this many pieces from a piece's middle is its own. Neighbours thus overlap. */
  private static final double OWN_PIECES = 0.75;

  /** The axes are kept in single precision. */
  private static final double ROUNDING = 1e-6;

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
  private final double fieldCos;
  private final double fieldSin;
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
    fieldCos = AngleTable.cos(plane.azimuth(false));
    fieldSin = AngleTable.sin(plane.azimuth(false));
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
    around(direction, 0, margin).search(direction, out);
  }

  /** Prepares that search for all directions within {@code radius} rad of a centre. */
  public Neighbourhood around(Vec3 centre, double radius, double margin) {
    // A transit is judged at its first CCD, up to half a field before the crossing.
    double slack = driftPerPiece * (1 + plane.length() / spinPerPiece / 2);
    double near = AngleTable.sin(plane.reach()) + slack + margin;
    // A direction that crosses a field in a piece has at least this cosine with it.
    double facing =
        Math.sqrt(Math.max(0, 1 - near * near)) * AngleTable.cos(OWN_PIECES * spinPerPiece)
            - ROUNDING;
    int[] found = new int[256];
    int count = 0;
    int piece = 0;
    int resume = nextUnknown(0);
    double wide = near + radius;
    double widely = AngleTable.cos(Math.min(Math.PI, StrictMath.acos(facing) + radius)) - ROUNDING;
    while (piece < pieces) {
      if (piece >= resume) {
        // The axis may jump here, so a leap must not pass over it.
        piece = resume + 1;
        resume = nextUnknown(piece);
        continue;
      }
      double height = dot(piece, 2, centre);
      if (Math.abs(height) > wide) {
        piece = (int) Math.min(resume, piece + 1 + piecesAway(piece, centre, height, wide));
        continue;
      }
      found = count < found.length ? found : Arrays.copyOf(found, 2 * count);
      found[count] = piece;
      count += isNegative(widely - facing(piece++, centre));
    }
    return new Neighbourhood(centre, radius, near, facing, Arrays.copyOf(found, count));
  }

  /** The pieces in which a patch of sky may be seen. One instance serves one thread. */
  public final class Neighbourhood {
    private final Vec3 centre;
    private final double radius;
    private final double near;
    private final double facing;
    private final int[] candidates;
    private final int[] kept;

    private Neighbourhood(
        Vec3 centre, double radius, double near, double facing, int[] candidates) {
      this.centre = centre;
      this.radius = radius;
      this.near = near;
      this.facing = facing;
      this.candidates = candidates;
      kept = new int[candidates.length];
    }

    public boolean contains(Vec3 direction) {
      // The chord is a little shorter than the arc.
      return direction.minus(centre).norm() <= 0.9 * radius;
    }

    /** Reports the crossings of a direction in the patch, which do not depend on the patch. */
    public void search(Vec3 direction, Crossings out) {
      int count = 0;
      for (int piece : candidates) {
        kept[count] = piece;
        count += isNegative(Math.abs(dot(piece, 2, direction)) - near);
      }
      long[] last = {Long.MIN_VALUE, Long.MIN_VALUE};
      for (int n = 0; n < count; n++) {
        if (facing(kept[n], direction) >= facing) {
          crossings(kept[n], direction, last, out);
        }
      }
    }
  }

  /** Reports a piece's own crossings, unless one just before has. {@code last} is by field. */
  private void crossings(int piece, Vec3 direction, long[] last, Crossings out) {
    double azimuth = roughAzimuth(dot(piece, 1, direction), dot(piece, 0, direction));
    for (int field = 0; field < 2; field++) {
      double ahead =
          wrap(azimuth - plane.azimuth(field == 1), -OWN_PIECES * spinPerPiece) / spinPerPiece;
      long time =
          origin + piece * pieceLength + pieceLength / 2 + (long) (ahead * (double) pieceLength);
      if (ahead < OWN_PIECES && time > last[field] + 4 * pieceLength) {
        out.add(time, field == 1);
        last[field] = time;
      }
    }
  }

  /** The cosine of a direction's angle from the nearer field, in the middle of a piece. */
  private double facing(int piece, Vec3 direction) {
    return dot(piece, 0, direction) * fieldCos + Math.abs(dot(piece, 1, direction)) * fieldSin;
  }

  /** 1 or 0, without a branch. */
  private static int isNegative(double value) {
    return (int) (Double.doubleToRawLongBits(value) >>> 63);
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
