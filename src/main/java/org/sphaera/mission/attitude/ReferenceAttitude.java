package org.sphaera.mission.attitude;

import static org.sphaera.astrometry.Units.DEG;

import java.util.Arrays;
import java.util.function.LongFunction;
import org.sphaera.astrometry.Quaternion;
import org.sphaera.astrometry.Tcb;
import org.sphaera.astrometry.Vec3;
import org.sphaera.mission.Interval;
import org.sphaera.mission.orbit.Orbit;

/**
 * The reference attitude and the orbit, as polynomials over consecutive pieces of time.
 *
 * <p>A piece spans eight steps. The attitude quaternion passes through its nine samples, and the
 * orbit through those at its ends and middle. This table <em>defines</em> the reference, whether it
 * came from a scanning law or from a user's file, so that samples exported at the same steps give
 * it back exactly.
 *
 * @param origin the start of piece 0
 * @param step ns between samples
 * @param coefficients {@link #STRIDE} a piece, NaN where the attitude is unknown or jumps
 */
public record ReferenceAttitude(long origin, long step, double[] coefficients) {
  public static final int STEPS = 8;

  /** Per piece: x, y, z, w for each power 0 to 8 of the phase, then the three orbit nodes. */
  public static final int STRIDE = 4 * (STEPS + 1) + 3 * 9;

  private static final int ORBIT = 4 * (STEPS + 1);

  /** Position in au and velocity over the speed of light, both barycentric. */
  public record State(Vec3 position, Vec3 velocity) {
    /** The state on the built-in orbit. */
    public static State nominal(long time) {
      return new State(Orbit.position(time), Orbit.velocity(time));
    }
  }

  /**
   * The step for a spin rate in rad/s: 2 deg of spin keeps the attitude good to 1e-17 rad, and half
   * an hour keeps aberration good to 0.004 uas.
   */
  public static long stepFor(double spinRate) {
    return Math.round(Math.min(2 * DEG / spinRate, 1800) * 1000) * (Tcb.SECOND / 1000);
  }

  /** Tabulates an attitude, which is NaN where unknown, and an orbit from the start of a span. */
  public static ReferenceAttitude sample(
      Interval span, long step, LongFunction<Quaternion> attitude, LongFunction<State> orbit) {
    return sampleByPiece(span, step, middle -> attitude, orbit);
  }

  /** Likewise an attitude that may jump between pieces: each piece's is asked for by its middle. */
  public static ReferenceAttitude sampleByPiece(
      Interval span,
      long step,
      LongFunction<LongFunction<Quaternion>> ofPiece,
      LongFunction<State> orbit) {
    int pieces = (int) ((span.end() - span.start() - 1) / (STEPS * step)) + 1;
    double[] coefficients = new double[Math.multiplyExact(pieces, STRIDE)];
    Quaternion[] samples = new Quaternion[STEPS + 1];
    for (int piece = 0; piece < pieces; piece++) {
      long start = span.start() + step * STEPS * piece;
      LongFunction<Quaternion> attitude = ofPiece.apply(start + step * STEPS / 2);
      samples[0] =
          piece == 0 ? attitude.apply(start) : attitude.apply(start).alignedWith(samples[STEPS]);
      for (int i = 1; i <= STEPS; i++) {
        samples[i] = attitude.apply(start + i * step).alignedWith(samples[i - 1]);
      }
      interpolate(samples, coefficients, piece * STRIDE);
      for (int node = 0; node < 3; node++) {
        int at = piece * STRIDE + ORBIT + 9 * node;
        if (node == 0 && piece > 0) {
          System.arraycopy(coefficients, at - STRIDE + 18, coefficients, at, 9);
        } else {
          long time = start + step * (STEPS / 2) * node;
          State state = orbit.apply(time);
          put(state.position(), coefficients, at);
          put(state.velocity(), coefficients, at + 3);
          put(state.position().minus(Orbit.sun(time)), coefficients, at + 6);
        }
      }
    }
    return new ReferenceAttitude(span.start(), step, coefficients);
  }

  /** Marks the piece around an instant as unknown. */
  public void invalidate(long time) {
    if (time >= origin && piece(time) < pieces()) {
      int at = piece(time) * STRIDE;
      Arrays.fill(coefficients, at, at + ORBIT, Double.NaN);
    }
  }

  public int pieces() {
    return coefficients.length / STRIDE;
  }

  public long pieceLength() {
    return STEPS * step;
  }

  /** The piece of an instant inside the table. */
  public int piece(long time) {
    return (int) ((time - origin) / pieceLength());
  }

  public long middle(int piece) {
    return origin + piece * pieceLength() + pieceLength() / 2;
  }

  /** Where an instant lies in a piece, from -1 to 1. */
  public double phase(long time, int piece) {
    return (double) (time - middle(piece)) * (2.0 / (double) pieceLength());
  }

  public boolean known(int piece) {
    return piece >= 0 && piece < pieces() && !Double.isNaN(coefficients[piece * STRIDE]);
  }

  public boolean covers(long time) {
    return time >= origin && time < origin + pieces() * pieceLength() && known(piece(time));
  }

  public Quaternion attitude(int piece, double phase) {
    double x = 0;
    double y = 0;
    double z = 0;
    double w = 0;
    for (int at = piece * STRIDE + 4 * STEPS; at >= piece * STRIDE; at -= 4) {
      x = x * phase + coefficients[at];
      y = y * phase + coefficients[at + 1];
      z = z * phase + coefficients[at + 2];
      w = w * phase + coefficients[at + 3];
    }
    return new Quaternion(x, y, z, w);
  }

  /** The barycentric position in au at node 0, 1 or 2: the start, middle or end of a piece. */
  public Vec3 position(int piece, int node) {
    return vector(piece * STRIDE + ORBIT + 9 * node);
  }

  /** The velocity at a node, over the speed of light. */
  public Vec3 velocity(int piece, int node) {
    return vector(piece * STRIDE + ORBIT + 9 * node + 3);
  }

  /** The position at a node relative to the Sun, au. */
  public Vec3 fromSun(int piece, int node) {
    return vector(piece * STRIDE + ORBIT + 9 * node + 6);
  }

  /** The orbit anywhere in a piece. */
  public State state(int piece, double phase) {
    return new State(between(piece, 0, phase), between(piece, 3, phase));
  }

  /** The barycentric position at an instant inside the table, au. */
  public Vec3 positionAt(long time) {
    return between(piece(time), 0, phase(time, piece(time)));
  }

  /** The position relative to the Sun anywhere in a piece, au. */
  public Vec3 fromSunAt(int piece, double phase) {
    return between(piece, 6, phase);
  }

  private Vec3 between(int piece, int column, double phase) {
    int at = piece * STRIDE + ORBIT + column;
    return vector(at)
        .times(phase * (phase - 1) / 2)
        .plus(vector(at + 9).times(1 - phase * phase))
        .plus(vector(at + 18).times(phase * (phase + 1) / 2));
  }

  private Vec3 vector(int at) {
    return new Vec3(coefficients[at], coefficients[at + 1], coefficients[at + 2]);
  }

  private static void put(Vec3 vector, double[] out, int at) {
    out[at] = vector.x();
    out[at + 1] = vector.y();
    out[at + 2] = vector.z();
  }

  /** Divided differences, then powers: unlike a Vandermonde solve this loses no digits. */
  private static void interpolate(Quaternion[] samples, double[] out, int at) {
    for (int i = 0; i <= STEPS; i++) {
      out[at + 4 * i] = samples[i].x();
      out[at + 4 * i + 1] = samples[i].y();
      out[at + 4 * i + 2] = samples[i].z();
      out[at + 4 * i + 3] = samples[i].w();
    }
    int end = at + ORBIT;
    double spacing = 2.0 / STEPS;
    for (int order = 1; order <= STEPS; order++) {
      for (int i = end - 1; i >= at + 4 * order; i--) {
        out[i] = (out[i] - out[i - 4]) / (order * spacing);
      }
    }
    for (int node = STEPS - 1; node >= 0; node--) {
      for (int i = at + 4 * node; i < end - 4; i++) {
        out[i] -= (node * spacing - 1) * out[i + 4];
      }
    }
  }

  /**
   * The spin axis at an instant or, where it is unknown, in the nearest piece where it is known.
   */
  public Vec3 spinAxisNear(long time) {
    int own =
        (int) Math.max(0, Math.min(pieces() - 1, Math.floorDiv(time - origin, pieceLength())));
    for (int step = 0; step < 2 * pieces(); step++) {
      int piece = own + (step % 2 == 0 ? step / 2 : -(step + 1) / 2);
      if (known(piece)) {
        double phase = Math.max(-1, Math.min(1, phase(time, piece)));
        return attitude(piece, phase).rotate(new Vec3(0, 0, 1)).unit();
      }
    }
    throw new IllegalStateException("a reference attitude is known somewhere");
  }
}
