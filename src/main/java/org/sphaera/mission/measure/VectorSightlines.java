package org.sphaera.mission.measure;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.numeric.TimeSegments;

/**
 * {@link Sightlines} across the CCDs of a transit, with the Vector API. The last vector of a run
 * spills into the next run's entries, which are filled afterwards, or into the padding.
 *
 * <p>The loops have no helper methods, because a vector that crosses a call which was not inlined
 * goes to the heap. They keep their arrays in locals, because the compiler reloads every field
 * after a vector store.
 */
final class VectorSightlines extends Sightlines {
  private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_256;

  @Override
  void evaluate(double[] attitude, double[] apparent, TimeSegments runs) {
    for (int run = 0; run < runs.count; run++) {
      octics(
          attitude,
          ReferenceAttitude.STRIDE * runs.cell[run],
          runs.first[run],
          runs.first[run + 1]);
      parabolas(apparent, ApparentPath.STRIDE * run, runs.first[run], runs.first[run + 1]);
    }
  }

  @Override
  void project(Triad triad, int count) {
    turnBack(triad.r(), count);
    spinAxis(triad, count);
    scanAxes(triad.r(), count);
  }

  private void octics(double[] c, int at, int from, int to) {
    double[] phases = phase;
    double[] qx = quaternion[0];
    double[] qy = quaternion[1];
    double[] qz = quaternion[2];
    double[] qw = quaternion[3];
    for (int i = from; i < to; i += LANES.length()) {
      DoubleVector t = DoubleVector.fromArray(LANES, phases, i);
      DoubleVector x =
          t.broadcast(c[at + 32])
              .fma(t, t.broadcast(c[at + 28]))
              .fma(t, t.broadcast(c[at + 24]))
              .fma(t, t.broadcast(c[at + 20]))
              .fma(t, t.broadcast(c[at + 16]))
              .fma(t, t.broadcast(c[at + 12]))
              .fma(t, t.broadcast(c[at + 8]))
              .fma(t, t.broadcast(c[at + 4]))
              .fma(t, t.broadcast(c[at]));
      DoubleVector y =
          t.broadcast(c[at + 33])
              .fma(t, t.broadcast(c[at + 29]))
              .fma(t, t.broadcast(c[at + 25]))
              .fma(t, t.broadcast(c[at + 21]))
              .fma(t, t.broadcast(c[at + 17]))
              .fma(t, t.broadcast(c[at + 13]))
              .fma(t, t.broadcast(c[at + 9]))
              .fma(t, t.broadcast(c[at + 5]))
              .fma(t, t.broadcast(c[at + 1]));
      DoubleVector z =
          t.broadcast(c[at + 34])
              .fma(t, t.broadcast(c[at + 30]))
              .fma(t, t.broadcast(c[at + 26]))
              .fma(t, t.broadcast(c[at + 22]))
              .fma(t, t.broadcast(c[at + 18]))
              .fma(t, t.broadcast(c[at + 14]))
              .fma(t, t.broadcast(c[at + 10]))
              .fma(t, t.broadcast(c[at + 6]))
              .fma(t, t.broadcast(c[at + 2]));
      DoubleVector w =
          t.broadcast(c[at + 35])
              .fma(t, t.broadcast(c[at + 31]))
              .fma(t, t.broadcast(c[at + 27]))
              .fma(t, t.broadcast(c[at + 23]))
              .fma(t, t.broadcast(c[at + 19]))
              .fma(t, t.broadcast(c[at + 15]))
              .fma(t, t.broadcast(c[at + 11]))
              .fma(t, t.broadcast(c[at + 7]))
              .fma(t, t.broadcast(c[at + 3]));
      x.intoArray(qx, i);
      y.intoArray(qy, i);
      z.intoArray(qz, i);
      w.intoArray(qw, i);
    }
  }

  private void parabolas(double[] c, int at, int from, int to) {
    double[] phases = phase;
    double[] x = path[0];
    double[] y = path[1];
    double[] z = path[2];
    double[] east = path[ApparentPath.PARALLAX_EAST];
    double[] north = path[ApparentPath.PARALLAX_NORTH];
    for (int i = from; i < to; i += LANES.length()) {
      DoubleVector t = DoubleVector.fromArray(LANES, phases, i);
      DoubleVector a =
          t.broadcast(c[at + 2]).fma(t, t.broadcast(c[at + 1])).fma(t, t.broadcast(c[at]));
      DoubleVector b =
          t.broadcast(c[at + 5]).fma(t, t.broadcast(c[at + 4])).fma(t, t.broadcast(c[at + 3]));
      DoubleVector d =
          t.broadcast(c[at + 8]).fma(t, t.broadcast(c[at + 7])).fma(t, t.broadcast(c[at + 6]));
      DoubleVector e =
          t.broadcast(c[at + 11]).fma(t, t.broadcast(c[at + 10])).fma(t, t.broadcast(c[at + 9]));
      DoubleVector n =
          t.broadcast(c[at + 14]).fma(t, t.broadcast(c[at + 13])).fma(t, t.broadcast(c[at + 12]));
      a.intoArray(x, i);
      b.intoArray(y, i);
      d.intoArray(z, i);
      e.intoArray(east, i);
      n.intoArray(north, i);
    }
  }

  /** Replaces the path's offset by the small part of the direction, attitude correction and all. */
  private void turnBack(Vec3 r, int count) {
    double[] x = path[0];
    double[] y = path[1];
    double[] z = path[2];
    for (int i = 0; i < count; i += LANES.length()) {
      DoubleVector ox = DoubleVector.fromArray(LANES, x, i);
      DoubleVector oy = DoubleVector.fromArray(LANES, y, i);
      DoubleVector oz = DoubleVector.fromArray(LANES, z, i);
      DoubleVector tx = DoubleVector.fromArray(LANES, rotations.x, i);
      DoubleVector ty = DoubleVector.fromArray(LANES, rotations.y, i);
      DoubleVector tz = DoubleVector.fromArray(LANES, rotations.z, i);
      DoubleVector ux = ox.add(r.x());
      DoubleVector uy = oy.add(r.y());
      DoubleVector uz = oz.add(r.z());
      DoubleVector fx = uy.mul(tz).sub(uz.mul(ty));
      DoubleVector fy = uz.mul(tx).sub(ux.mul(tz));
      DoubleVector fz = ux.mul(ty).sub(uy.mul(tx));
      ox.add(fx.add(fy.mul(tz).sub(fz.mul(ty)).mul(0.5))).intoArray(x, i);
      oy.add(fy.add(fz.mul(tx).sub(fx.mul(tz)).mul(0.5))).intoArray(y, i);
      oz.add(fz.add(fx.mul(ty).sub(fy.mul(tx)).mul(0.5))).intoArray(z, i);
    }
  }

  private void spinAxis(Triad triad, int count) {
    Vec3 p = triad.p();
    Vec3 q = triad.q();
    Vec3 r = triad.r();
    double[] ups = up;
    double[] east = axisEast;
    double[] north = axisNorth;
    for (int i = 0; i < count; i += LANES.length()) {
      DoubleVector x = DoubleVector.fromArray(LANES, quaternion[0], i);
      DoubleVector y = DoubleVector.fromArray(LANES, quaternion[1], i);
      DoubleVector z = DoubleVector.fromArray(LANES, quaternion[2], i);
      DoubleVector w = DoubleVector.fromArray(LANES, quaternion[3], i);
      DoubleVector ax = x.mul(z).add(y.mul(w));
      DoubleVector ay = y.mul(z).sub(x.mul(w));
      DoubleVector az = x.broadcast(0.5).sub(x.mul(x).add(y.mul(y)));
      ax.mul(DoubleVector.fromArray(LANES, path[0], i).add(r.x()))
          .add(ay.mul(DoubleVector.fromArray(LANES, path[1], i).add(r.y())))
          .add(az.mul(DoubleVector.fromArray(LANES, path[2], i).add(r.z())))
          .intoArray(ups, i);
      ax.mul(p.x()).add(ay.mul(p.y())).add(az.mul(p.z())).mul(2.0).intoArray(east, i);
      ax.mul(q.x()).add(ay.mul(q.y())).add(az.mul(q.z())).mul(2.0).intoArray(north, i);
    }
  }

  private void scanAxes(Vec3 r, int count) {
    double[] across = sideways;
    double[] towards = forward;
    for (int i = 0; i < count; i += LANES.length()) {
      DoubleVector x = DoubleVector.fromArray(LANES, quaternion[0], i);
      DoubleVector y = DoubleVector.fromArray(LANES, quaternion[1], i);
      DoubleVector z = DoubleVector.fromArray(LANES, quaternion[2], i);
      DoubleVector w = DoubleVector.fromArray(LANES, quaternion[3], i);
      DoubleVector xx = x.broadcast(0.5).sub(y.mul(y).add(z.mul(z)));
      DoubleVector xy = x.mul(y).add(z.mul(w));
      DoubleVector xz = x.mul(z).sub(y.mul(w));
      DoubleVector yx = x.mul(y).sub(z.mul(w));
      DoubleVector yy = x.broadcast(0.5).sub(x.mul(x).add(z.mul(z)));
      DoubleVector yz = y.mul(z).add(x.mul(w));
      DoubleVector c = DoubleVector.fromArray(LANES, cos, i);
      DoubleVector s = DoubleVector.fromArray(LANES, sin, i);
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
          .intoArray(across, i);
      xx.mul(c)
          .add(yx.mul(s))
          .mul(sx.add(r.x()))
          .add(xy.mul(c).add(yy.mul(s)).mul(sy.add(r.y())))
          .add(xz.mul(c).add(yz.mul(s)).mul(sz.add(r.z())))
          .intoArray(towards, i);
    }
  }
}
