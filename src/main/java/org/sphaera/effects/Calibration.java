package org.sphaera.effects;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.error.BadInputException;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Interval;
import org.sphaera.mission.Observations;

/**
 * The large-scale geometry of the CCDs. Each time granule, field and CCD has an AL shift, and each
 * row an AC shift, made of Legendre terms in the AC position on the CCD and a drift in time.
 */
final class Calibration implements Effect {
  private final Interval span;
  private final int granules;
  private final int rows;
  private final int strips;
  private final int degree;

  Calibration(Interval span, int granules, FocalPlane plane, int degree) {
    this.span = span;
    this.granules = granules;
    this.rows = plane.rows();
    this.strips = plane.strips();
    this.degree = degree;
  }

  /** Whether a parameter of this name is a plain offset rather than a higher term. */
  static boolean isOffset(Parameter parameter) {
    return parameter.name().endsWith("legendre0");
  }

  @Override
  public List<Parameter> parameters() {
    List<Parameter> parameters = new ArrayList<>();
    for (int granule = 1; granule <= granules; granule++) {
      for (String field : List.of("P", "F")) {
        for (int row = 1; row <= rows; row++) {
          for (int strip = 0; strip <= strips; strip++) {
            String cell =
                "granule%d_%s_row%d_%s_"
                    .formatted(granule, field, row, strip == 0 ? "ac" : "strip" + strip + "_al");
            for (int term = 0; term < terms(); term++) {
              String name = cell + (term <= degree ? "legendre" + term : "drift");
              parameters.add(new Parameter(name, "mas", 0, false));
            }
          }
        }
      }
    }
    return parameters;
  }

  @Override
  public void check(String source, Observations measurements) {
    int lastRow = 0;
    int lastStrip = 0;
    for (int i = 0; i < measurements.count; i++) {
      lastRow = Math.max(lastRow, Detector.row(measurements.detector[i]));
      lastStrip = Math.max(lastStrip, Detector.strip(measurements.detector[i]));
    }
    if (lastRow > rows || lastStrip > strips) {
      throw new BadInputException(
          "source %s is seen up to row %d and strip %d, beyond the calibrated focal plane of %d by %d; give the instrument's, as in --set focal_plane.rows=%d --set focal_plane.strips=%d"
              .formatted(
                  source,
                  lastRow,
                  lastStrip,
                  rows,
                  strips,
                  Math.max(rows, lastRow),
                  Math.max(strips, lastStrip)));
    }
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    FocalPlane plane = measurements.focalPlane();
    double perNs = granules / (double) (span.end() - span.start());
    double[][] shift = out.shiftUas();
    double[] drift = shift[degree + 1];
    for (int i = 0; i < measurements.count(); i++) {
      int detector = measurements.detector(i);
      double elapsed = (double) (measurements.time(i) - span.start()) * perNs;
      int granule = Math.min(granules - 1, (int) elapsed);
      int strip = Detector.acrossScan(detector) ? 0 : Detector.strip(detector);
      out.first()[i] = index(granule, Detector.field(detector), Detector.row(detector), strip);
      drift[i] = UAS_PER_MAS * (2 * (elapsed - granule) - 1);
    }
    Arrays.fill(shift[0], 0, measurements.count(), UAS_PER_MAS);
    double perRad = 1 / plane.rowHalfWidth();
    double[] middle = new double[2 * (Detector.MAX_INDEX + 1)];
    Arrays.setAll(middle, n -> plane.rowMiddle(n % 2 == 1, n / 2));
    for (int i = 0; degree > 0 && i < measurements.count(); i++) {
      int detector = measurements.detector(i);
      double across =
          (measurements.zeta(i) - middle[2 * Detector.row(detector) + Detector.field(detector)])
              * perRad;
      shift[1][i] = UAS_PER_MAS * across;
      if (degree > 1) {
        shift[2][i] = UAS_PER_MAS * (1.5 * across * across - 0.5);
      }
    }
  }

  /**
   * A common AL shift is a turn about the spin axis, and an AC shift of either field is a turn
   * about the other's line of sight. So those three sums vanish, for offsets and for drifts.
   */
  @Override
  public List<int[]> constraints() {
    List<int[]> constraints = new ArrayList<>();
    for (int granule = 0; granule < granules; granule++) {
      for (int term : new int[] {0, degree + 1}) {
        constraints.add(
            IntStream.concat(cells(granule, 0, 1, strips, term), cells(granule, 1, 1, strips, term))
                .toArray());
        constraints.add(cells(granule, 0, 0, 0, term).toArray());
        constraints.add(cells(granule, 1, 0, 0, term).toArray());
      }
    }
    return constraints;
  }

  /** A lasting change of the basic angle, which light deflection mimics in part. */
  @Override
  public List<double[]> modes() {
    double[] mode = new double[index(granules, 0, 1, 0)];
    for (int granule = 0; granule < granules; granule++) {
      cells(granule, 0, 1, strips, 0).forEach(i -> mode[i] = -1);
      cells(granule, 1, 1, strips, 0).forEach(i -> mode[i] = 1);
    }
    return List.of(mode);
  }

  private IntStream cells(int granule, int field, int firstStrip, int lastStrip, int term) {
    return IntStream.rangeClosed(1, rows)
        .flatMap(
            row ->
                IntStream.rangeClosed(firstStrip, lastStrip)
                    .map(strip -> index(granule, field, row, strip) + term));
  }

  /** Strip 0 stands for a row's AC shift. */
  private int index(int granule, int field, int row, int strip) {
    return (((granule * 2 + field) * rows + row - 1) * (strips + 1) + strip) * terms();
  }

  @Override
  public int terms() {
    return degree + 2;
  }
}
