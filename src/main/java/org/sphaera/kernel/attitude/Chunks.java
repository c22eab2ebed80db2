package org.sphaera.kernel.attitude;

/**
 * Cuts the attitude's knots into chunks that are solved in parallel.
 *
 * <p>Each chunk is solved together with an overlap on either side, which is then dropped. The
 * inverse of a cubic spline's normal matrix falls off by about half from knot to knot, so this is
 * the solution of the whole band to rounding, and the spline needs no break.
 */
public record Chunks(int knots, int count) {
  private static final int OVERLAP = 64;

  /** Chunks of at most the given size; an even number of them, unless the knots are few. */
  public static Chunks of(int knots, int largest) {
    int count = (knots + largest - 1) / largest;
    return new Chunks(knots, knots < 8 * OVERLAP ? count : count + count % 2);
  }

  /** The first knot of a chunk, or the number of knots for {@code count}. */
  public int first(int chunk) {
    return (int) ((long) knots * chunk / count);
  }

  public int size(int chunk) {
    return first(chunk + 1) - first(chunk);
  }

  /** The chunk that holds a knot. */
  public int holding(int knot) {
    return (int) (((knot + 1L) * count - 1) / knots);
  }

  /** The first knot, overlap included. */
  public int from(int chunk) {
    return Math.max(0, first(chunk) - OVERLAP);
  }

  /** The knot after the last, overlap included. */
  public int to(int chunk) {
    return Math.min(knots, first(chunk + 1) + OVERLAP);
  }
}
