package org.sphaera.effects;

import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Observations;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.ScanGeometry;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * What an effect may depend on, for all measurements of one source. Columns may be longer than
 * {@link #count}, and are valid during the call that received them.
 */
public record Circumstances(FocalPlane focalPlane, Observations observations, FieldAngles angles) {

  public int count() {
    return observations.count;
  }

  public long time(int i) {
    return observations.time[i];
  }

  /** Field, row, strip and direction; see {@link Detector}. */
  public int detector(int i) {
    return observations.detector[i];
  }

  /** The AC angle of each image on its CCD, rad. */
  public double zeta(int i) {
    return observations.zeta.length > 0 ? observations.zeta[i] : angles.geometry().zeta()[i];
  }

  /** See {@link ScanGeometry#fromSun}. */
  public VectorColumns fromSun() {
    return angles.geometry().fromSun();
  }

  /** See {@link ScanGeometry#spinPhase}. */
  public VectorColumns spinPhase() {
    return angles.geometry().spinPhase();
  }

  /** The change of a measured angle when the source is displaced along its p and q. */
  public double project(int i, double east, double north) {
    return angles.east[i] * east + angles.north[i] * north;
  }
}
