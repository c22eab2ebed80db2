package org.sphaera.comparison;

import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;
import org.sphaera.file.Piles;

/**
 * A source of the first catalogue, and its difference from the reference.
 *
 * @param row its place in the first catalogue, and {@code otherRow} that in the second
 * @param epoch the Julian year at which the positions were compared
 */
public record Pair(
    String id, String otherId, long row, long otherRow, double epoch, Difference difference) {
  public static final Piles.Form<Pair> FORM = new Piles.Form<>(Pair::write, Pair::read);

  /** Adds it to the pile that its star in the first catalogue, or the second, is in. */
  public void addTo(Piles<Pair> pairs, int side) {
    pairs.add((int) (row(side) / Piles.HANDFUL), this);
  }

  public long row(int side) {
    return side == 0 ? row : otherRow;
  }

  private void write(Piles.Out out) {
    out.text(id)
        .text(otherId)
        .numbers((double) row, (double) otherRow, epoch, difference.magnitude(), difference.nuEff())
        .numbers(difference.uas())
        .numbers(difference.covariance());
    Triad triad = difference.triad();
    Stream.of(triad.p(), triad.q(), triad.r()).forEach(v -> out.numbers(v.x(), v.y(), v.z()));
  }

  private static Pair read(ByteBuffer in) {
    String id = Piles.text(in);
    String otherId = Piles.text(in);
    double[] v = Piles.numbers(in);
    double[] uas = Piles.numbers(in);
    double[] covariance = Piles.numbers(in);
    return new Pair(
        id,
        otherId,
        (long) v[0],
        (long) v[1],
        v[2],
        new Difference(new Triad(vector(in), vector(in), vector(in)), v[3], v[4], uas, covariance));
  }

  private static Vec3 vector(ByteBuffer in) {
    double[] v = Piles.numbers(in);
    return new Vec3(v[0], v[1], v[2]);
  }
}
