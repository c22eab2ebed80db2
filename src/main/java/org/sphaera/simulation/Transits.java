package org.sphaera.simulation;

import static org.sphaera.astrometry.Units.DEG;
import static org.sphaera.astrometry.Units.UAS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sphaera.astrometry.MovingSource;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Observations;
import org.sphaera.mission.attitude.ReferenceAttitude;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.measure.TransitSearch;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * Predicts the measurements of a source's transits, nearly exactly. Three probes of the field
 * angles across each crossing give parabolas, from which the time at each strip and the rates of
 * both angles follow.
 */
final class Transits {
  /** Covers aberration, and ten years of the fastest proper motion from mid-mission, rad. */
  private static final double MARGIN = 6e-4;

  /**
   * Sources come in HEALPix order, so the next ones lie within a few degrees, and share a search.
   */
  private static final double NEIGHBOURHOOD = 3 * DEG;

  private final Mission mission;
  private final TransitSearch search;
  private final FieldAngles angles;
  private final TrueAttitude attitude;
  private final VectorColumns rotations = new VectorColumns();
  private final Observations probes = new Observations();
  private final double[] stripAngles;
  private double[] rate = new double[0];
  private TransitSearch.@Nullable Neighbourhood neighbourhood;

  /** The polynomial through three points, in Newton's form. */
  private record Parabola(double x0, double x1, double y0, double slope, double curvature) {
    static Parabola through(double x0, double x1, double x2, double y0, double y1, double y2) {
      double slope = (y1 - y0) / (x1 - x0);
      return new Parabola(x0, x1, y0, slope, ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0));
    }

    double at(double x) {
      return y0 + (x - x0) * (slope + (x - x1) * curvature);
    }

    double derivative(double x) {
      return slope + (2 * x - x0 - x1) * curvature;
    }
  }

  Transits(Mission mission, TransitSearch search, TrueAttitude attitude) {
    this.mission = mission;
    this.search = search;
    this.attitude = attitude;
    angles = new FieldAngles(mission);
    stripAngles =
        IntStream.rangeClosed(1, mission.focalPlane().strips())
            .mapToDouble(mission.focalPlane()::stripAngle)
            .toArray();
  }

  /** The rate of the measured angle at predicted measurement {@code i}, rad/ns. */
  double rate(int i) {
    return rate[i];
  }

  /**
   * A Newton step this short, in rad, leaves an error below a nanosecond. The rates are wrong by
   * about a tenth of the square of the spin axis's drift during a transit.
   */
  double settledStep() {
    double drift = search.driftPerSpin() * mission.focalPlane().length();
    return search.spinRate() * Math.max(1, 1 / (drift * drift));
  }

  /** Writes the transits one after another: the first strip's AL and AC, then the other strips. */
  void predict(MovingSource star, Observations out) {
    FocalPlane plane = mission.focalPlane();
    long reach = (long) (0.4 * plane.length() / search.spinRate());
    probes.resize(0);
    Vec3 direction =
        star.barycentricDirection(
            mission.years(mission.span().start() / 2 + mission.span().end() / 2));
    if (neighbourhood == null || !neighbourhood.contains(direction)) {
      neighbourhood = search.around(direction, NEIGHBOURHOOD, MARGIN);
    }
    neighbourhood.search(
        direction,
        (time, following) -> {
          if (observable(time - reach, time + reach)) {
            for (int side = -1; side <= 1; side++) {
              double expected = -0.4 * side * plane.length();
              probes.add(time + side * reach, expected, 0, Detector.of(following, 1, 1, false));
            }
          }
        });
    attitude.fill(probes, rotations);
    angles.compute(star, probes, rotations);
    out.resize(0);
    for (int i = 0; i < probes.count; i += 3) {
      addTransit(i, (double) reach, out);
    }
  }

  private void addTransit(int probe, double reach, Observations out) {
    FocalPlane plane = mission.focalPlane();
    boolean following = Detector.following(probes.detector[probe]);
    long middle = probes.time[probe + 1];
    Parabola delay = Parabola.through(eta(probe), eta(probe + 1), eta(probe + 2), -reach, 0, reach);
    Parabola zeta =
        Parabola.through(
            -reach, 0, reach, angles.zeta(probe), angles.zeta(probe + 1), angles.zeta(probe + 2));
    double entry = delay.at(stripAngles[0]);
    double exit = delay.at(stripAngles[stripAngles.length - 1]);
    int row = plane.row(following, zeta.at(entry));
    // Errors of up to a few arcseconds must not move a time out of what is known.
    long margin = (long) (1e-4 / search.spinRate());
    if (row == 0 || !observable(middle + (long) entry - margin, middle + (long) exit + margin)) {
      return;
    }
    if (rate.length < out.count + plane.strips() + 1) {
      rate = Arrays.copyOf(rate, 2 * (out.count + plane.strips() + 1));
    }
    int first = out.count;
    out.resize(first + stripAngles.length + 1);
    // Each strip goes one place further on, and the first then changes places with its AC angle.
    for (int strip = 1, i = first + 1; strip <= stripAngles.length; strip++, i++) {
      double eta = stripAngles[strip - 1];
      out.time[i] = middle + (long) delay.at(eta);
      out.angle[i] = eta;
      out.detector[i] = Detector.of(following, row, strip, false);
      rate[i] = 1 / delay.derivative(eta);
    }
    out.time[first] = out.time[first + 1];
    out.angle[first] = out.angle[first + 1];
    out.detector[first] = out.detector[first + 1];
    rate[first] = rate[first + 1];
    out.angle[first + 1] = zeta.at(entry);
    out.detector[first + 1] = Detector.of(following, row, 1, true);
    rate[first + 1] = zeta.derivative(entry);
  }

  private double eta(int probe) {
    return probes.angle[probe] - angles.residual[probe] * UAS;
  }

  private boolean observable(long from, long to) {
    if (!mission.span().contains(from) || !mission.span().contains(to)) {
      return false;
    }
    ReferenceAttitude reference = mission.reference();
    for (int piece = reference.piece(from); piece <= reference.piece(to); piece++) {
      if (!reference.known(piece)) {
        return false;
      }
    }
    return true;
  }
}
