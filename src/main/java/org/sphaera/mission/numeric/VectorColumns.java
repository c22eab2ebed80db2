package org.sphaera.mission.numeric;

import org.sphaera.astrometry.Vec3;

/**
 * A vector for each of a source's measurements, as three columns. One instance is refilled from
 * source to source.
 */
public final class VectorColumns {
  /** The columns have this much room beyond the last measurement, for whole vectors. */
  public static final int PADDING = 8;

  public double[] x = new double[0];
  public double[] y = x;
  public double[] z = x;

  /** Makes room for so many measurements, and for whole vectors beyond. New room holds zeros. */
  public void reserve(int count) {
    if (count + PADDING > x.length) {
      x = new double[2 * count + PADDING];
      y = x.clone();
      z = x.clone();
    }
  }

  public Vec3 get(int i) {
    return new Vec3(x[i], y[i], z[i]);
  }

  public void set(int i, Vec3 vector) {
    x[i] = vector.x();
    y[i] = vector.y();
    z[i] = vector.z();
  }
}
