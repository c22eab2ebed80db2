package org.sphaera.simulation;

import java.util.BitSet;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.AngleTable;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Mission;
import org.sphaera.mission.ReferenceAttitude;

/**
 * Finds roughly when a direction crosses the fields of view. The spin axis moves a few degrees a
 * day, so the search leaps ahead while the direction is far from the scan circle, and otherwise
 * from one field to the next.
 */
public final class TransitSearch {
  /** Covers aberration, and ten years of the fastest proper motion from mid-mission, rad. */
  private static final double MARGIN = 6e-4;

  private static final int AXES = 9;

  /** Receives the approximate time at which the direction crosses a field's centre. */
  @FunctionalInterface
  interface Crossings {
    void add(long time, boolean following);
  }

  private final Mission mission;

  /** The instrument's x, y and z axes in the middle of each piece of the reference. */
  private final float[] axes;

  private final BitSet unknown = new BitSet();
  private final double spinPerPiece;
  private final double driftPerPiece;

  public TransitSearch(Mission mission) {
    this.mission = mission;
    ReferenceAttitude reference = mission.reference();
    axes = new float[AXES * reference.pieces()];
    double spin = 0;
    double drift = 0;

    for (int piece = 0; piece < reference.pieces(); piece++) {
      Quaternion middle = reference.attitude(piece, 0);
      for (int axis = 0; axis < 3; axis++) {
        Vec3 v = middle.rotate(new Vec3(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0));
        axes[AXES * piece + 3 * axis] = (float) v.x();
        axes[AXES * piece + 3 * axis + 1] = (float) v.y();
        axes[AXES * piece + 3 * axis + 2] = (float) v.z();
      }
      if (reference.known(piece)) {
        Quaternion turn =
            reference.attitude(piece, -1).inverse().after(reference.attitude(piece, 1));
        spin += 2 * StrictMath.atan2(turn.z(), turn.w());
        drift = Math.max(drift, 2 * Math.sqrt(turn.x() * turn.x() + turn.y() * turn.y()));
      } else {
        unknown.set(piece);
      }
    }
    spinPerPiece = spin / (reference.pieces() - unknown.cardinality());
    driftPerPiece = 1.02 * drift;
  }

  /** The mean spin rate, rad/ns. */
  double spinRate() {
    return spinPerPiece / (double) mission.reference().pieceLength();
  }

  /** The fastest motion of the spin axis, over the spin rate. */
  double driftPerSpin() {
    return driftPerPiece / spinPerPiece;
  }

  /** Reports every crossing that may be a transit. */
  void search(Vec3 direction, Crossings out) {
    FocalPlane plane = mission.focalPlane();
    ReferenceAttitude reference = mission.reference();
    // A transit is judged at its first CCD, up to half a field before the crossing.
    double slack = driftPerPiece * (1 + plane.length() / spinPerPiece / 2);
    double near = AngleTable.sin(plane.reach()) + slack + MARGIN;
    int piece = 0;
    int resume = nextUnknown(0);
    long[] last = {Long.MIN_VALUE, Long.MIN_VALUE};
    while (piece < reference.pieces()) {
      if (piece >= resume) {
        // The axis may jump here, so a leap must not pass over it.
        piece = resume + 1;
        resume = nextUnknown(piece);
        continue;
      }
      double distance = Math.abs(dot(piece, 2, direction)) - near;
      if (distance > 0) {
        piece = (int) Math.min(resume, piece + 1 + distance / driftPerPiece);
        continue;
      }
      double azimuth = StrictMath.atan2(dot(piece, 1, direction), dot(piece, 0, direction));
      double soonest = 2 * Math.PI / spinPerPiece;
      for (int field = 0; field < 2; field++) {
        double ahead =
            wrap(azimuth - plane.azimuth(field == 1), -0.75 * spinPerPiece) / spinPerPiece;
        long time = reference.middle(piece) + (long) (ahead * (double) reference.pieceLength());
        // Neighbouring pieces overlap, so that no crossing falls between them.
        if (ahead < 0.75 && time > last[field] + 4 * reference.pieceLength()) {
          out.add(time, field == 1);
          last[field] = time;
        } else if (ahead >= 0.75) {
          soonest = Math.min(soonest, ahead);
        }
      }
      piece = Math.min(resume, piece + Math.max(1, (int) (0.8 * soonest)));
    }
  }

  private int nextUnknown(int from) {
    int next = unknown.nextSetBit(from);
    return next < 0 ? mission.reference().pieces() : next;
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
