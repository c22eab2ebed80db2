package org.sphaera.effects;

import static org.sphaera.astrometry.Units.DEG;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sphaera.api.Api;
import org.sphaera.astrometry.Source;
import org.sphaera.astrometry.Utc;
import org.sphaera.effects.formula.Formula;
import org.sphaera.mission.Detector;
import org.sphaera.mission.FocalPlane;
import org.sphaera.mission.Observations;
import org.sphaera.mission.TimeSeries;
import org.sphaera.mission.measure.FieldAngles;
import org.sphaera.mission.measure.Mission;
import org.sphaera.mission.measure.ScanGeometry;
import org.sphaera.mission.numeric.Trigonometry;
import org.sphaera.mission.numeric.VectorColumns;

/**
 * What an effect may depend on, for all measurements of one source. It is valid during one call.
 */
@Api
public final class Circumstances {
  /** The variables that every run has; docs/effects.md defines them. */
  public static final List<String> VARIABLES =
      List.of(
          "g_mag",
          "nu_eff",
          "ra",
          "dec",
          "field",
          "row",
          "strip",
          "years",
          "tau",
          "across",
          "zeta",
          "spin_phase",
          "sun_au",
          "scan_angle",
          "parallax_factor");

  private final Mission mission;
  private final Source source;
  private final Observations observations;
  private final FieldAngles angles;
  private final Map<String, double[]> known = new HashMap<>();

  Circumstances(Mission mission, Source source, Observations observations, FieldAngles angles) {
    this.mission = mission;
    this.source = source;
    this.observations = observations;
    this.angles = angles;
  }

  public String sourceId() {
    return source.id();
  }

  public int count() {
    return observations.count;
  }

  /** In ns of TCB from J2010.0. */
  public long time(int i) {
    return observations.time[i];
  }

  public boolean acrossScan(int i) {
    return Detector.acrossScan(detector(i));
  }

  /**
   * A new array with a variable's value at each measurement, and NaN where it has none. The name is
   * one of {@link #VARIABLES}, a column's or a series'. Here {@code tau} runs over the whole
   * mission.
   */
  public double[] variable(String name) {
    double[] column = column(name);
    return each(i -> Formula.at(column, i));
  }

  /** The change of a measured angle when the source is displaced to the east and the north. */
  public double project(int i, double east, double north) {
    return angles.east[i] * east + angles.north[i] * north;
  }

  /** A variable as a {@link Formula} takes it. */
  double[] column(String name) {
    return known.computeIfAbsent(name, this::compute);
  }

  /** Says why a variable has no value at a measurement, and what to do about it. */
  String lack(String name) {
    TimeSeries series = mission.series().get(name);
    if (series != null) {
      return "the series %s runs only from %s to %s; extend it over the mission"
          .formatted(
              name,
              Utc.format(series.times()[0]),
              Utc.format(series.times()[series.times().length - 1]));
    } else if (VARIABLES.contains(name)
        || observations.columns.containsKey(name)
        || source.columns().names().contains(name)) {
      return name + " has no value there; fill it in, or leave the source or the measurement out";
    }
    return "%s is unknown there. If it is a column, fill it in, and for a later cycle keep it with import.keep_columns. The variables are %s"
        .formatted(
            name,
            Stream.of(
                    VARIABLES,
                    source.columns().names(),
                    observations.columns.keySet(),
                    new TreeSet<>(mission.series().keySet()))
                .flatMap(Collection::stream)
                .distinct()
                .collect(Collectors.joining(", ")));
  }

  /** The measurements along scan, or those across. */
  int[] inDirection(boolean across) {
    int[] found = new int[count()];
    int size = 0;
    for (int i = 0; i < found.length; i++) {
      found[size] = i;
      size += acrossScan(i) == across ? 1 : 0;
    }
    return Arrays.copyOf(found, size);
  }

  FocalPlane focalPlane() {
    return mission.focalPlane();
  }

  /** Field, row, strip and direction; see {@link Detector}. */
  int detector(int i) {
    return observations.detector[i];
  }

  /** The AC angle of each image on its CCD, rad. */
  double zeta(int i) {
    return observations.zeta.length > 0 ? observations.zeta[i] : angles.geometry().zeta()[i];
  }

  /** See {@link ScanGeometry#fromSun}. */
  VectorColumns fromSun() {
    return angles.geometry().fromSun();
  }

  /** See {@link ScanGeometry#spinPhase}. */
  VectorColumns spinPhase() {
    return angles.geometry().spinPhase();
  }

  private double[] compute(String name) {
    double[] east = angles.east;
    double[] north = angles.north;
    Granules whole = new Granules(mission.span(), 1);
    return switch (name) {
      case "g_mag" -> new double[] {source.magnitude()};
      case "ra" -> new double[] {source.reference().ra() * DEG};
      case "dec" -> new double[] {source.reference().dec() * DEG};
      case "field" -> each(i -> 1 - 2 * Detector.field(detector(i)));
      case "row" -> each(i -> Detector.row(detector(i)));
      case "strip" -> each(i -> Detector.strip(detector(i)));
      case "years" -> Arrays.copyOf(angles.years, count());
      case "tau" -> each(i -> whole.tau(whole.elapsed(time(i))));
      case "across" ->
          each(
              i ->
                  focalPlane()
                      .onCcd(Detector.following(detector(i)), Detector.row(detector(i)), zeta(i)));
      case "zeta" -> each(this::zeta);
      case "spin_phase" ->
          each(i -> Math.PI - Trigonometry.atan2(spinPhase().y[i], -spinPhase().x[i]));
      case "sun_au" -> each(i -> fromSun().get(i).norm());
      case "scan_angle" ->
          each(
              i ->
                  acrossScan(i)
                      ? Trigonometry.atan2(north[i], -east[i])
                      : Trigonometry.atan2(east[i], north[i]));
      case "parallax_factor" ->
          each(i -> angles.parallaxFactor[i] / Math.sqrt(east[i] * east[i] + north[i] * north[i]));
      default -> given(name);
    };
  }

  private double[] given(String name) {
    TimeSeries series = mission.series().get(name);
    double[] column = observations.columns.get(name);
    if (series != null) {
      return each(i -> series.at(time(i)));
    }
    return column == null
        ? new double[] {source.columns().get(name)}
        : Arrays.copyOf(column, count());
  }

  private double[] each(IntToDoubleFunction value) {
    double[] column = new double[count()];
    for (int i = 0; i < column.length; i++) {
      column[i] = value.applyAsDouble(i);
    }
    return column;
  }
}
