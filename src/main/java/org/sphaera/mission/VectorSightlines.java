package org.sphaera.mission;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;

/**
 * {@link Sightlines} across the CCDs of a transit, with the Vector API. The last vector of a piece
 * runs over into the next piece's entries, which are filled afterwards, or into the padding.
 *
 * <p>The work is cut into short loops without helper methods: a vector that crosses a call which
 * the compiler did not inline is allocated on the heap.
 */
final class VectorSightlines extends Sightlines {
  private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_256;

  /** Whether the processor has vectors this wide; without them the API is far slower. */
  static boolean supported() {
    return DoubleVector.SPECIES_PREFERRED.length() >= LANES.length();
  }

  @Override
  void octic(double[] c, int at, double[] out, int from, int to) {
    for (int i = from; i < to; i += LANES.length()) {
      DoubleVector t = DoubleVector.fromArray(LANES, phase, i);
      DoubleVector.broadcast(LANES, c[at + 32])
          .fma(t, DoubleVector.broadcast(LANES, c[at + 28]))
          .fma(t, DoubleVector.broadcast(LANES, c[at + 24]))
          .fma(t, DoubleVector.broadcast(LANES, c[at + 20]))
          .fma(t, DoubleVector.broadcast(LANES, c[at + 16]))
          .fma(t, DoubleVector.broadcast(LANES, c[at + 12]))
          .fma(t, DoubleVector.broadcast(LANES, c[at + 8]))
          .fma(t, DoubleVector.broadcast(LANES, c[at + 4]))
          .fma(t, DoubleVector.broadcast(LANES, c[at]))
          .intoArray(out, i);
    }
  }

  @Override
  void parabola(double[] c, int at, double[] out, int from, int to) {
    for (int i = from; i < to; i += LANES.length()) {
      DoubleVector t = DoubleVector.fromArray(LANES, phase, i);
      DoubleVector.broadcast(LANES, c[at + 2])
          .fma(t, DoubleVector.broadcast(LANES, c[at + 1]))
          .fma(t, DoubleVector.broadcast(LANES, c[at]))
          .intoArray(out, i);
    }
  }

  @Override
  void project(Triad triad, int count) {
    turnBack(triad.r(), count);
    spinAxis(triad, count);
    scanAxes(count);
    measure(triad.r(), count);
  }

  /** Replaces the path's offset by the small part of the direction, attitude correction and all. */
  private void turnBack(Vec3 r, int count) {
    for (int i = 0; i < count; i += LANES.length()) {
      DoubleVector ox = DoubleVector.fromArray(LANES, path[0], i);
      DoubleVector oy = DoubleVector.fromArray(LANES, path[1], i);
      DoubleVector oz = DoubleVector.fromArray(LANES, path[2], i);
      DoubleVector tx = DoubleVector.fromArray(LANES, turn[0], i);
      DoubleVector ty = DoubleVector.fromArray(LANES, turn[1], i);
      DoubleVector tz = DoubleVector.fromArray(LANES, turn[2], i);
      DoubleVector ux = ox.add(r.x());
      DoubleVector uy = oy.add(r.y());
      DoubleVector uz = oz.add(r.z());
      DoubleVector fx = uy.mul(tz).sub(uz.mul(ty));
      DoubleVector fy = uz.mul(tx).sub(ux.mul(tz));
      DoubleVector fz = ux.mul(ty).sub(uy.mul(tx));
      ox.add(fx.add(fy.mul(tz).sub(fz.mul(ty)).mul(0.5))).intoArray(path[0], i);
      oy.add(fy.add(fz.mul(tx).sub(fx.mul(tz)).mul(0.5))).intoArray(path[1], i);
      oz.add(fz.add(fx.mul(ty).sub(fy.mul(tx)).mul(0.5))).intoArray(path[2], i);
    }
  }

  private void spinAxis(Triad triad, int count) {
    Vec3 p = triad.p();
    Vec3 q = triad.q();
    Vec3 r = triad.r();
    for (int i = 0; i < count; i += LANES.length()) {
      DoubleVector x = DoubleVector.fromArray(LANES, quaternion[0], i);
      DoubleVector y = DoubleVector.fromArray(LANES, quaternion[1], i);
      DoubleVector z = DoubleVector.fromArray(LANES, quaternion[2], i);
      DoubleVector w = DoubleVector.fromArray(LANES, quaternion[3], i);
      DoubleVector ax = x.mul(z).add(y.mul(w));
      DoubleVector ay = y.mul(z).sub(x.mul(w));
      DoubleVector az = DoubleVector.broadcast(LANES, 0.5).sub(x.mul(x).add(y.mul(y)));
      ax.mul(DoubleVector.fromArray(LANES, path[0], i).add(r.x()))
          .add(ay.mul(DoubleVector.fromArray(LANES, path[1], i).add(r.y())))
          .add(az.mul(DoubleVector.fromArray(LANES, path[2], i).add(r.z())))
          .intoArray(up, i);
      ax.mul(p.x()).add(ay.mul(p.y())).add(az.mul(p.z())).mul(2.0).intoArray(axisEast, i);
      ax.mul(q.x()).add(ay.mul(q.y())).add(az.mul(q.z())).mul(2.0).intoArray(axisNorth, i);
    }
  }

  /** Parks the x and y axes in the quaternion's columns and the two outputs still to come. */
  private void scanAxes(int count) {
    for (int i = 0; i < count; i += LANES.length()) {
      DoubleVector x = DoubleVector.fromArray(LANES, quaternion[0], i);
      DoubleVector y = DoubleVector.fromArray(LANES, quaternion[1], i);
      DoubleVector z = DoubleVector.fromArray(LANES, quaternion[2], i);
      DoubleVector w = DoubleVector.fromArray(LANES, quaternion[3], i);
      DoubleVector half = DoubleVector.broadcast(LANES, 0.5);
      half.sub(y.mul(y).add(z.mul(z))).intoArray(quaternion[0], i);
      x.mul(y).add(z.mul(w)).intoArray(quaternion[1], i);
      x.mul(z).sub(y.mul(w)).intoArray(quaternion[2], i);
      x.mul(y).sub(z.mul(w)).intoArray(quaternion[3], i);
      half.sub(x.mul(x).add(z.mul(z))).intoArray(forward, i);
      y.mul(z).add(x.mul(w)).intoArray(sideways, i);
    }
  }

  private void measure(Vec3 r, int count) {
    for (int i = 0; i < count; i += LANES.length()) {
      DoubleVector c = DoubleVector.fromArray(LANES, cos, i);
      DoubleVector s = DoubleVector.fromArray(LANES, sin, i);
      DoubleVector xx = DoubleVector.fromArray(LANES, quaternion[0], i);
      DoubleVector xy = DoubleVector.fromArray(LANES, quaternion[1], i);
      DoubleVector xz = DoubleVector.fromArray(LANES, quaternion[2], i);
      DoubleVector yx = DoubleVector.fromArray(LANES, quaternion[3], i);
      DoubleVector yy = DoubleVector.fromArray(LANES, forward, i);
      DoubleVector yz = DoubleVector.fromArray(LANES, sideways, i);
      DoubleVector sx = DoubleVector.fromArray(LANES, path[0], i);
      DoubleVector sy = DoubleVector.fromArray(LANES, path[1], i);
      DoubleVector sz = DoubleVector.fromArray(LANES, path[2], i);
      DoubleVector ax = yx.mul(c).sub(xx.mul(s));
      DoubleVector ay = yy.mul(c).sub(xy.mul(s));
      DoubleVector az = yz.mul(c).sub(xz.mul(s));
      ax.mul(r.x())
          .add(ay.mul(r.y()))
          .add(az.mul(r.z()))
          .add(ax.mul(sx).add(ay.mul(sy)).add(az.mul(sz)))
          .intoArray(sideways, i);
      xx.mul(c)
          .add(yx.mul(s))
          .mul(sx.add(r.x()))
          .add(xy.mul(c).add(yy.mul(s)).mul(sy.add(r.y())))
          .add(xz.mul(c).add(yz.mul(s)).mul(sz.add(r.z())))
          .intoArray(forward, i);
    }
  }
}
