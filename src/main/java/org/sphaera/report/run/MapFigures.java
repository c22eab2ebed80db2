package org.sphaera.report.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.sphaera.analysis.Snapshots;
import org.sphaera.driver.Inside;
import org.sphaera.report.draw.Numbers;
import org.sphaera.report.draw.Palette;
import org.sphaera.report.draw.Palette.Ramp;
import org.sphaera.report.draw.SkyMap;
import org.sphaera.report.run.Figure.Heading;
import org.sphaera.report.run.Figure.Panel;
import org.sphaera.statistics.CellMedians;

/** The paper's error maps and truncation error maps, and the coverage of the sky. */
final class MapFigures {
  private static final double SKY_SQUARE_DEG = 4 * 180 * 180 / Math.PI;

  /** The share of cells within a colour scale, so that one wild cell does not bleach the rest. */
  private static final double WITHIN_SCALE = 0.99;

  private static final Heading ERRORS =
      new Heading(
          "parallax-error-map",
          "Parallax error",
          "The median of the solution minus the truth in each cell. Speckle is noise; patches of many cells are systematic errors.");
  private static final Heading MOVES =
      new Heading(
          "parallax-move-map",
          "Move from the single-source fits",
          "The median in each cell of the solution's parallax minus that of a fit on the archive's attitude and calibration.");
  private static final Heading DENSITY =
      new Heading(
          "source-density-map",
          "Sources",
          "Where the sources are. The attitude is weakly determined where they are few.");
  private static final Heading OBSERVATIONS =
      new Heading(
          "observations-map",
          "Observations",
          "The median number of along-scan (AL) measurements of a source, which shows the scanning law.");

  private record Layer(Subject subject, String title, String remark, double[] cells) {}

  private MapFigures() {}

  static Figure errors(List<Subject> subjects) {
    List<Layer> layers =
        subjects.stream()
            .map(s -> signed(s, s.iterations().size(), s.survey().parallaxErrors))
            .toList();
    return ERRORS.of(panels(layers, "Median parallax error (µas)", MapFigures::aboutZero));
  }

  static Figure moves(List<Subject> subjects) {
    List<Layer> layers =
        subjects.stream()
            .map(s -> signed(s, s.iterations().size(), s.survey().parallaxMoves))
            .toList();
    return MOVES.of(panels(layers, "Median move in parallax (µas)", MapFigures::aboutZero));
  }

  /** A figure for each of the chosen passes. */
  static List<Figure> truncation(List<Subject> subjects, List<Integer> passes) {
    List<Figure> figures = new ArrayList<>();
    for (int chosen : passes) {
      List<Layer> layers = new ArrayList<>();
      List<Integer> own = new ArrayList<>();
      for (Subject subject : subjects) {
        int pass = Snapshots.near(Inside.stored(subject.run()), chosen).orElse(0);
        CellMedians map = subject.survey().truncation.get(pass);
        if (map != null) {
          layers.add(signed(subject, pass, map));
          own.add(pass);
        }
      }
      String when =
          own.stream().distinct().map(String::valueOf).collect(Collectors.joining(" and "));
      Heading heading =
          new Heading(
              "truncation-map-" + (figures.size() + 1),
              "Truncation error after " + (when.contains(" ") ? "passes " : "pass ") + when,
              subjects.size() == 1
                  ? "The parallaxes then, minus the final ones."
                  : "Each run's parallaxes then, minus its final ones, on one colour scale. Patches are errors that further passes have yet to remove; a blank map has none left on this scale.");
      figures.add(
          heading.of(
              panels(layers, "Median truncation error in parallax (µas)", MapFigures::aboutZero)));
    }
    return figures;
  }

  static List<Figure> coverage(List<Subject> subjects) {
    List<Layer> density = new ArrayList<>();
    List<Layer> observations = new ArrayList<>();
    for (Subject subject : subjects) {
      double[] counts = subject.survey().density.counts();
      double area = SKY_SQUARE_DEG / counts.length;
      String cells = Numbers.count(counts.length) + " cells";
      density.add(
          new Layer(
              subject,
              subject.titled(DENSITY.title()),
              cells,
              Arrays.stream(counts).map(count -> count > 0 ? count / area : Double.NaN).toArray()));
      observations.add(
          new Layer(
              subject,
              subject.titled(OBSERVATIONS.title()),
              cells,
              subject.survey().observations.medians()));
    }
    return List.of(
        DENSITY.of(panels(density, "Density (sources per square degree)", MapFigures::fromZero)),
        OBSERVATIONS.of(
            panels(observations, "Median AL measurements per source", MapFigures::fromZero)));
  }

  private static Layer signed(Subject subject, int pass, CellMedians map) {
    return new Layer(
        subject,
        subject.label() + (pass == 0 ? ", starting values" : ", pass " + pass),
        "RMS " + Numbers.brief(map.rms()) + " µas",
        map.medians());
  }

  private static List<Panel> panels(
      List<Layer> layers, String quantity, DoubleFunction<Ramp> ramps) {
    double reach = layers.stream().mapToDouble(MapFigures::reach).max().orElse(0);
    Ramp ramp = ramps.apply(reach > 0 ? reach : 1);
    return layers.stream()
        .filter(layer -> known(layer).findAny().isPresent())
        .map(
            l ->
                new Panel(
                    l.subject(), new SkyMap(l.title(), l.remark(), quantity, l.cells(), ramp)))
        .toList();
  }

  private static double reach(Layer layer) {
    double[] sizes = known(layer).map(Math::abs).sorted().toArray();
    return sizes.length == 0 ? 0 : sizes[(int) (WITHIN_SCALE * sizes.length)];
  }

  private static DoubleStream known(Layer layer) {
    return Arrays.stream(layer.cells()).filter(Double::isFinite);
  }

  private static Ramp aboutZero(double reach) {
    return new Ramp(Palette.DIVERGING, -reach, reach);
  }

  private static Ramp fromZero(double reach) {
    return new Ramp(Palette.SEQUENTIAL, 0, reach);
  }
}
