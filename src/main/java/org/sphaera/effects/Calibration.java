package org.sphaera.effects;

import static org.sphaera.astrometry.Units.UAS_PER_MAS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Interval;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;

/**
 * The large-scale geometry of the CCDs. Each time granule, field and CCD has an AL shift, and each
 * row an AC shift, made of Legendre terms in the AC position on the CCD and a drift in time.
 */
public final class Calibration implements Effect {
  public static final String NAME = "calibration";

  private final Granules granules;
  private final int rows;
  private final int strips;
  private final int degree;

  private Calibration(Granules granules, FocalPlane plane, int degree) {
    this.granules = granules;
    this.rows = plane.rows();
    this.strips = plane.strips();
    this.degree = degree;
  }

  @Override
  public List<Parameter> parameters() {
    return Effects.lazily(
        index(granules.count(), 0, 1, 0),
        i -> {
          Map<String, String> cell = cell(i);
          String name =
              "granule%s_%s_row%s_%s_%s"
                  .formatted(
                      cell.get("granule"),
                      cell.get("field"),
                      cell.get("row"),
                      cell.containsKey("strip") ? "strip" + cell.get("strip") + "_al" : "ac",
                      i % terms() <= degree ? "legendre" + i % terms() : "drift");
          return new Parameter(name, "mas", 0, false);
        });
  }

  @Override
  public Map<String, String> cell(int parameter) {
    int strip = parameter / terms() % (strips + 1);
    int row = parameter / terms() / (strips + 1);
    Map<String, String> cell = new LinkedHashMap<>();
    cell.put("granule", Integer.toString(row / rows / 2 + 1));
    cell.put("field", row / rows % 2 == 0 ? "P" : "F");
    cell.put("row", Integer.toString(row % rows + 1));
    if (strip > 0) {
      cell.put("strip", Integer.toString(strip));
    }
    return cell;
  }

  @Override
  public void partials(Circumstances measurements, Partials out) {
    FocalPlane plane = measurements.focalPlane();

    double[][] shift = out.shiftUas();
    double[] drift = shift[degree + 1];
    for (int i = 0; i < measurements.count(); i++) {
      int detector = measurements.detector(i);
      double elapsed = granules.elapsed(measurements.time(i));
      int granule = granules.index(elapsed);
      int strip = Detector.acrossScan(detector) ? 0 : Detector.strip(detector);
      out.first()[i] = index(granule, Detector.field(detector), Detector.row(detector), strip);
      drift[i] = UAS_PER_MAS * granules.tau(elapsed);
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
    for (int granule = 0; granule < granules.count(); granule++) {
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
    double[] mode = new double[index(granules.count(), 0, 1, 0)];
    for (int granule = 0; granule < granules.count(); granule++) {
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

  @Override
  public boolean orthogonal() {
    return true;
  }

  /** See {@link EffectProvider}. */
  public static final class Provider implements KeyedProvider {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public Effect effect(Scenario scenario, Interval span) {
      Granules granules = Granules.of(span, scenario.get(Keys.GRANULE_DAYS));
      FocalPlane plane = FocalPlane.of(scenario);
      int degree = scenario.get(Keys.CALIBRATION_DEGREE);
      Effects.requireRoom(
          2.0 * (degree + 2) * granules.count() * plane.rows() * (plane.strips() + 1),
          "the calibration",
          "raise calibration.granule_days");
      return new Calibration(granules, plane, degree);
    }

    @Override
    public boolean fits(Scenario scenario) {
      return scenario.get(Keys.FIT_CALIBRATION);
    }

    /** Offsets have the scenario's RMS, and the higher terms a fifth of it. */
    @Override
    public Optional<Injection> injection(Scenario scenario, Interval span) {
      double rms = scenario.get(Keys.INJECT_CALIBRATION_MAS);
      if (rms == 0) {
        return Optional.empty();
      }
      Effect calibration = effect(scenario, span);
      SplittableRandom random = new SplittableRandom(scenario.get(Keys.SEED)).split();
      return Optional.of(
          new Injection(
              calibration,
              Injected.random(calibration, random, term -> term == 0 ? rms : rms / 5)));
    }
  }
}
