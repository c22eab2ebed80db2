package org.sphaera.kernel.coarse;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sphaera.astrometry.Triad;
import org.sphaera.astrometry.Vec3;

/**
 * Groups of neighbouring sources, as the leaves of a tree of planes. Cells are small where the
 * weight is, because there the sources can drag the attitude along.
 *
 * @param count of the cells that have columns in the coarse level: all leaves, or 0 for a lone one
 * @param chosen false for the one cell or none that leaves a kernel as the paper has it
 * @param contrast the weight in a field of view where most of the weight is, over that in a typical
 *     one
 * @param planes for each fork: a normal, the offset along it, and the children below and above. A
 *     leaf is the complement of its number.
 * @param centres three values a leaf
 */
public record SkyCells(
    int count, boolean chosen, double contrast, double[] planes, double[] centres)
    implements Serializable {
  private static final int FORK = 6;

  /** The cells of an even sky. They halve its passes. */
  private static final int USUAL = 300;

  /** The factor of E then has 144 MB, and takes a few seconds. */
  private static final int MOST = 1200;

  /** On an even sky of more fields of view, cells cost more arithmetic than they save. */
  private static final double MOST_EVEN_FIELDS = 4000;

  /** Up to this contrast a sky counts as even. Chance alone gives 1.1. */
  private static final double EVEN = 1.5;

  /** A cell whose RMS radius is below this share of a field's width gains nothing by a cut. */
  private static final double SMALLEST = 0.02;

  /** The contrast is that between cells no smaller than this. */
  private static final double SMALLEST_FOR_CONTRAST = 0.2;

  /**
   * A source, or several at their centroid, with the sum of the weights of their AL measurements.
   */
  public record Point(Vec3 place, double weight) implements Serializable {}

  /** So many cells, which is 0 or 1, for the whole sky. */
  public static SkyCells plain(int count) {
    return new SkyCells(count, false, 1, new double[0], new double[] {1, 0, 0});
  }

  /**
   * The cells for so many sources, by their need and their cost.
   *
   * @param field the width of a field of view, rad
   * @param fewest 1 if other columns need a common parallax beside them, and else 0
   */
  public static SkyCells choose(List<Point> points, long sources, double field, int fewest) {
    // With 20 n^(1/3) cells, factoring E takes about as long as an exact pass.
    int affordable = (int) Math.min(MOST, 20 * StrictMath.cbrt((double) sources));
    double contrast =
        contrast(
            split(points, Math.min(USUAL, affordable), field, SMALLEST_FOR_CONTRAST).leaves(),
            field);
    int wanted =
        contrast < EVEN && 4 * Math.PI / (field * field) > MOST_EVEN_FIELDS
            ? fewest
            : (int) Math.min(affordable, USUAL * Math.max(1, Math.sqrt(contrast) / 2));

    List<Double> planes = new ArrayList<>();
    List<Vec3> centres = new ArrayList<>();
    split(points, wanted, field, SMALLEST).describe(planes, centres);

    return new SkyCells(
        wanted == 0 ? 0 : centres.size(),
        true,
        contrast,
        planes.stream().mapToDouble(v -> v).toArray(),
        centres.stream().flatMapToDouble(c -> DoubleStream.of(c.x(), c.y(), c.z())).toArray());
  }

  /** At most so many points that stand for those given. */
  public static List<Point> thinned(List<Point> points, int most, double field) {
    return points.size() <= most
        ? points
        : split(points, most, field / 2, SMALLEST).leaves().stream()
            .map(leaf -> new Point(leaf.centroid, leaf.weight))
            .toList();
  }

  /** The cells from what {@link #values} gave. */
  public static SkyCells of(double[] values) {
    int end = 4 + (int) values[3];
    return new SkyCells(
        (int) values[0],
        values[1] != 0,
        values[2],
        Arrays.copyOfRange(values, 4, end),
        Arrays.copyOfRange(values, end, values.length));
  }

  public double[] values() {
    return Stream.of(new double[] {count, chosen ? 1 : 0, contrast, planes.length}, planes, centres)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** The leaf that holds a direction. */
  public int holding(Vec3 r) {
    int node = planes.length == 0 ? ~0 : 0;
    while (node >= 0) {
      int at = FORK * node;
      boolean above =
          planes[at] * r.x() + planes[at + 1] * r.y() + planes[at + 2] * r.z() > planes[at + 3];
      node = (int) planes[at + (above ? 5 : 4)];
    }
    return ~node;
  }

  public Triad centre(int cell) {
    Vec3 r = new Vec3(centres[3 * cell], centres[3 * cell + 1], centres[3 * cell + 2]);
    return Triad.at(
        StrictMath.atan2(r.y(), r.x()), StrictMath.atan2(r.z(), StrictMath.hypot(r.x(), r.y())));
  }

  /**
   * Z: how a source moves with its cell's five parameters, by rows. The cell turns about the north
   * and the west at its centre, which gives no trouble at the poles.
   */
  public static double[] pattern(Triad centre, Triad source, boolean heldParallax) {
    double a = source.q().dot(centre.q());
    double b = -source.q().dot(centre.p());
    double c = -source.p().dot(centre.q());
    double d = source.p().dot(centre.p());
    return new double[] {
      a, b, 0, 0, 0, c, d, 0, 0, 0, 0, 0, heldParallax ? 0 : 1, 0, 0, 0, 0, 0, a, b, 0, 0, 0, c, d
    };
  }

  /** Halves the cell of the highest score until there are enough. */
  private static Node split(List<Point> points, int count, double field, double smallest) {
    Node root = new Node(points, field, 0);
    PriorityQueue<Node> leaves =
        new PriorityQueue<>(
            Comparator.<Node>comparingDouble(node -> -node.score)
                .thenComparingInt(node -> node.serial));
    leaves.add(root);
    for (int made = 1; made < count && !leaves.isEmpty(); ) {
      Node leaf = leaves.remove();
      if (Math.sqrt(leaf.spread) > smallest * field) {
        leaves.addAll(leaf.halve(field, 2 * made++));
      }
    }
    return root;
  }

  private static double contrast(List<Node> leaves, double field) {
    // A disc with this mean squared radius, and the margin within which a field sees it.
    ToDoubleFunction<Node> area = leaf -> 2 * Math.PI * leaf.spread + field * field / 4;
    ToDoubleFunction<Node> density = leaf -> leaf.weight / area.applyAsDouble(leaf);
    double weight = leaves.stream().mapToDouble(leaf -> leaf.weight).sum();
    double crowded =
        leaves.stream().mapToDouble(leaf -> leaf.weight * density.applyAsDouble(leaf)).sum()
            / weight;
    double sky = Math.max(4 * Math.PI, leaves.stream().mapToDouble(area).sum());
    // The geometric mean over the sky, in which a part without cells counts as nearly empty.
    double typical =
        StrictMath.exp(
            leaves.stream()
                    .mapToDouble(
                        leaf ->
                            area.applyAsDouble(leaf) * StrictMath.log(density.applyAsDouble(leaf)))
                    .sum()
                / leaves.stream().mapToDouble(area).sum());
    return weight > 0 ? crowded / Math.min(typical, weight / sky) : 1;
  }

  /** A cell, or a fork once it has been halved. */
  private static final class Node {
    final List<Point> points;
    final int serial;
    final Vec3 centroid;
    final double weight;
    final double spread;
    final double score;
    Vec3 normal = Vec3.ZERO;
    List<Node> halves = List.of();

    /** The score is the sum of w d^2 / (d^2 + h^2), with d from the centroid and h half a field. */
    Node(List<Point> points, double field, int serial) {
      this.points = points;
      this.serial = serial;
      weight = points.stream().mapToDouble(Point::weight).sum();
      centroid =
          points.stream()
              .map(point -> point.place.times(point.weight / weight))
              .reduce(Vec3.ZERO, Vec3::plus);
      double squares = 0;
      double sum = 0;
      for (Point point : points) {
        Vec3 d = point.place.minus(centroid);
        squares += point.weight * d.dot(d);
        sum += point.weight * d.dot(d) / (d.dot(d) + field * field / 4);
      }
      spread = squares / weight;
      score = sum;
    }

    /** Cuts through the centroid, across the principal axis, which the power method finds. */
    List<Node> halve(double field, int firstSerial) {
      double[] moments = new double[9];
      for (Point point : points) {
        Vec3 d = point.place.minus(centroid);
        double[] offset = {d.x(), d.y(), d.z()};
        for (int i = 0; i < moments.length; i++) {
          moments[i] += point.weight * offset[i / 3] * offset[i % 3];
        }
      }
      List<Vec3> rows =
          IntStream.range(0, 3)
              .mapToObj(i -> new Vec3(moments[3 * i], moments[3 * i + 1], moments[3 * i + 2]))
              .toList();
      normal = Collections.max(rows, Comparator.comparingDouble(Vec3::norm));
      for (int round = 0; round < 20; round++) {
        normal =
            new Vec3(rows.get(0).dot(normal), rows.get(1).dot(normal), rows.get(2).dot(normal))
                .unit();
      }
      Map<Boolean, List<Point>> sides =
          points.stream()
              .collect(
                  Collectors.partitioningBy(
                      point -> point.place.dot(normal) > centroid.dot(normal)));
      halves =
          Stream.of(false, true)
              .map(
                  above ->
                      new Node(
                          sides.getOrDefault(above, List.of()),
                          field,
                          firstSerial + (above ? 1 : 0)))
              .toList();
      return halves;
    }

    List<Node> leaves() {
      return halves.isEmpty()
          ? List.of(this)
          : halves.stream().flatMap(half -> half.leaves().stream()).toList();
    }

    /** Appends this tree, and returns how its parent refers to it. */
    int describe(List<Double> planes, List<Vec3> centres) {
      if (halves.isEmpty()) {
        centres.add(centroid);
        return -centres.size();
      }
      int at = planes.size();
      planes.addAll(List.of(normal.x(), normal.y(), normal.z(), centroid.dot(normal), 0.0, 0.0));
      planes.set(at + 4, (double) halves.get(0).describe(planes, centres));
      planes.set(at + 5, (double) halves.get(1).describe(planes, centres));
      return at / FORK;
    }
  }

  /** These cells, with columns for a lone one too. */
  public SkyCells withColumns() {
    return new SkyCells(leaves(), chosen, contrast, planes, centres);
  }

  public int leaves() {
    return centres.length / 3;
  }
}
