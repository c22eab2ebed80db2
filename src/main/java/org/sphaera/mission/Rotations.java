package org.sphaera.mission;

import org.sphaera.astrometry.Vec3;

/**
 * A small rotation of the attitude at each of a source's measurements, as columns: rad about the
 * celestial axes. One instance is refilled from source to source.
 */
public final class Rotations {
  public double[] x = new double[0];
  public double[] y = x;
  public double[] z = x;

  /** Makes room for so many measurements, and for whole vectors beyond. New room holds zeros. */
  public void reserve(int count) {
    if (count + Sightlines.PADDING > x.length) {
      x = new double[2 * count + Sightlines.PADDING];
      y = x.clone();
      z = x.clone();
    }
  }

  public Vec3 get(int i) {
    return new Vec3(x[i], y[i], z[i]);
  }

  public void set(int i, Vec3 rotation) {
    x[i] = rotation.x();
    y[i] = rotation.y();
    z[i] = rotation.z();
  }
}
