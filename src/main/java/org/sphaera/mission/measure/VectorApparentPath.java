package org.sphaera.mission.measure;

import static org.sphaera.astrometry.MovingSource.AU_LIGHT_YEARS;
import static org.sphaera.astrometry.MovingSource.SOLAR_LIMB;
import static org.sphaera.astrometry.Units.SUN_SCHWARZSCHILD_AU;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Vec3;

/**
 * {@link MovingSource#properOffset} at four nodes at once, with the Vector API. It does the same
 * arithmetic in the same order, under the same names, and is written like {@link VectorSightlines}.
 */
final class VectorApparentPath extends ApparentPath {
  private static final VectorSpecies<Double> LANES = DoubleVector.SPECIES_256;

  // What one loop hands to the next.
  private double[] lengths = new double[0];
  private double[] potentials = lengths;
  private double[] alongs = lengths;
  private double[] bendings = lengths;
  private double[] aheads = lengths;

  @Override
  void offsets(MovingSource source, int nodes) {
    if (lengths.length < years.length) {
      lengths = new double[years.length];
      potentials = lengths.clone();
      alongs = lengths.clone();
      bendings = lengths.clone();
      aheads = lengths.clone();
    }
    geometric(source, nodes);
    deflection(source.triad().r(), nodes);
    aberration(nodes);
  }

  private void geometric(MovingSource source, int nodes) {
    Vec3 shift = source.shift();
    Vec3 motion = source.motion();
    Vec3 direction = source.triad().r().plus(shift);
    double parallax = source.parallax();
    for (int i = 0; i < nodes; i += LANES.length()) {
      DoubleVector x = DoubleVector.fromArray(LANES, observer.x, i);
      DoubleVector y = DoubleVector.fromArray(LANES, observer.y, i);
      DoubleVector z = DoubleVector.fromArray(LANES, observer.z, i);
      DoubleVector t =
          x.mul(direction.x())
              .add(y.mul(direction.y()))
              .add(z.mul(direction.z()))
              .mul(AU_LIGHT_YEARS)
              .add(DoubleVector.fromArray(LANES, years, i));
      t.mul(motion.x()).add(shift.x()).sub(x.mul(parallax)).intoArray(offset.x, i);
      t.mul(motion.y()).add(shift.y()).sub(y.mul(parallax)).intoArray(offset.y, i);
      t.mul(motion.z()).add(shift.z()).sub(z.mul(parallax)).intoArray(offset.z, i);
    }
  }

  private void deflection(Vec3 r, int nodes) {
    for (int i = 0; i < nodes; i += LANES.length()) {
      DoubleVector x = DoubleVector.fromArray(LANES, offset.x, i).add(r.x());
      DoubleVector y = DoubleVector.fromArray(LANES, offset.y, i).add(r.y());
      DoubleVector z = DoubleVector.fromArray(LANES, offset.z, i).add(r.z());
      DoubleVector sx = DoubleVector.fromArray(LANES, fromSun.x, i);
      DoubleVector sy = DoubleVector.fromArray(LANES, fromSun.y, i);
      DoubleVector sz = DoubleVector.fromArray(LANES, fromSun.z, i);
      DoubleVector length = x.mul(x).add(y.mul(y)).add(z.mul(z)).sqrt();
      DoubleVector sunDistance = sx.mul(sx).add(sy.mul(sy)).add(sz.mul(sz)).sqrt();
      DoubleVector potential = x.broadcast(SUN_SCHWARZSCHILD_AU).div(sunDistance);
      DoubleVector along = x.mul(sx).add(y.mul(sy)).add(z.mul(sz));
      DoubleVector ahead =
          x.mul(DoubleVector.fromArray(LANES, velocity.x, i))
              .add(y.mul(DoubleVector.fromArray(LANES, velocity.y, i)))
              .add(z.mul(DoubleVector.fromArray(LANES, velocity.z, i)));
      potential.div(length.mul(sunDistance).add(along).max(SOLAR_LIMB)).intoArray(bendings, i);
      length.intoArray(lengths, i);
      potential.intoArray(potentials, i);
      along.intoArray(alongs, i);
      ahead.intoArray(aheads, i);
    }
  }

  private void aberration(int nodes) {
    DoubleVector one = DoubleVector.broadcast(LANES, 1.0);
    for (int i = 0; i < nodes; i += LANES.length()) {
      DoubleVector vx = DoubleVector.fromArray(LANES, velocity.x, i);
      DoubleVector vy = DoubleVector.fromArray(LANES, velocity.y, i);
      DoubleVector vz = DoubleVector.fromArray(LANES, velocity.z, i);
      DoubleVector sx = DoubleVector.fromArray(LANES, fromSun.x, i);
      DoubleVector sy = DoubleVector.fromArray(LANES, fromSun.y, i);
      DoubleVector sz = DoubleVector.fromArray(LANES, fromSun.z, i);
      DoubleVector length = DoubleVector.fromArray(LANES, lengths, i);
      DoubleVector potential = DoubleVector.fromArray(LANES, potentials, i);
      DoubleVector bending = DoubleVector.fromArray(LANES, bendings, i);
      DoubleVector kept = one.sub(bending.mul(DoubleVector.fromArray(LANES, alongs, i)));
      DoubleVector speedSquared = vx.mul(vx).add(vy.mul(vy)).add(vz.mul(vz));
      DoubleVector forward =
          kept.mul(DoubleVector.fromArray(LANES, aheads, i))
              .div(length)
              .add(bending.mul(length).mul(sx.mul(vx).add(sy.mul(vy)).add(sz.mul(vz))));
      DoubleVector own = one.sub(speedSquared.mul(0.5)).sub(potential.mul(forward));
      DoubleVector boost = one.add(forward.mul(speedSquared.mul(0.125).add(0.5))).add(potential);
      DoubleVector scale = length.div(kept.mul(own));
      DoubleVector bent = scale.mul(own).mul(bending).mul(length);
      DoubleVector boosted = scale.mul(boost);
      DoubleVector x = DoubleVector.fromArray(LANES, offset.x, i).add(sx.mul(bent));
      DoubleVector y = DoubleVector.fromArray(LANES, offset.y, i).add(sy.mul(bent));
      DoubleVector z = DoubleVector.fromArray(LANES, offset.z, i).add(sz.mul(bent));
      x.add(vx.mul(boosted)).intoArray(offset.x, i);
      y.add(vy.mul(boosted)).intoArray(offset.y, i);
      z.add(vz.mul(boosted)).intoArray(offset.z, i);
    }
  }
}
