package org.sphaera.report.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Tcb;
import org.sphaera.driver.Run;
import org.sphaera.report.draw.Axis;
import org.sphaera.report.draw.Series;
import org.sphaera.report.draw.Series.Style;
import org.sphaera.report.run.Figure.Heading;
import org.sphaera.scenario.AttitudeKeys;
import org.sphaera.scenario.Key;
import org.sphaera.statistics.AttitudeEvent;

/**
 * The attitude against time: its error in a simulation, and its correction in a run from epoch
 * astrometry.
 */
final class AttitudeFigures {
  /** The stretches that an RMS is taken over: about as many as a chart can tell apart. */
  private static final int STRETCHES = 250;

  private static final int MOST_DOTS = 2000;

  private static final Heading ERRORS =
      new Heading(
          "attitude-error",
          "Attitude error",
          "The solved attitude minus the true one, as the RMS over short stretches of time. Peaks mark clanks and hits, and times at which few stars were in view.");
  private static final Heading CORRECTION =
      new Heading(
          "attitude-correction",
          "Correction to the archive's attitude",
          "How far the solution turned the attitude about the spin axis, at a sample of instants. It stays near zero wherever the stars are too few to outweigh attitude.prior_mas.");
  private static final Heading EVENTS =
      new Heading(
          "attitude-events",
          "Clanks and hits",
          "The steps in the along-scan angle and rate that the residuals show. The run's events.csv has their times and sizes.");

  private AttitudeFigures() {}

  static List<Figure> of(List<Subject> subjects) {
    Map<Run, List<Run.AttitudeSample>> samples = new HashMap<>();
    Function<Subject, List<Run.AttitudeSample>> of =
        subject -> samples.computeIfAbsent(subject.run(), Run::attitude);
    Axis time = Axis.tight("Time (Julian year)");
    return List.of(
        ERRORS.chart(
            subjects,
            time,
            Axis.log("RMS error (µas)"),
            s ->
                List.of(
                    rms("along scan", of.apply(s), Run.AttitudeSample::errorAlUas),
                    rms("across scan", of.apply(s), Run.AttitudeSample::errorAcUas))),
        CORRECTION.chart(
            subjects,
            time,
            Axis.linear("Along-scan correction (µas)"),
            s ->
                s.run().scenario().get(AttitudeKeys.ALONG_SCAN_ONLY)
                    ? correction(of.apply(s))
                    : List.of()),
        EVENTS.chart(
            subjects,
            time,
            Axis.log("Size (standard errors)"),
            s -> events(s.run().attitudeEvents())));
  }

  private static List<Series> correction(List<Run.AttitudeSample> samples) {
    int stride = samples.size() / MOST_DOTS + 1;
    List<Run.AttitudeSample> dots =
        IntStream.range(0, samples.size())
            .filter(i -> i % stride == 0)
            .mapToObj(samples::get)
            .toList();
    return List.of(
        new Series(
            "at one instant",
            Style.DOTS,
            dots.stream().mapToDouble(dot -> Tcb.julianYear(dot.time())).toArray(),
            dots.stream().mapToDouble(Run.AttitudeSample::correctionAlUas).toArray()),
        rms("RMS", samples, Run.AttitudeSample::correctionAlUas));
  }

  private static List<Series> events(List<AttitudeEvent> events) {
    List<Series> series = new ArrayList<>();
    for (AttitudeEvent.Type type : AttitudeEvent.Type.values()) {
      List<AttitudeEvent> some = events.stream().filter(event -> event.type() == type).toList();
      series.add(
          new Series(
              Key.label(type) + "s",
              Style.DOTS,
              some.stream().mapToDouble(event -> Tcb.julianYear(event.time())).toArray(),
              some.stream().mapToDouble(AttitudeEvent::significance).toArray()));
    }
    return series;
  }

  private static Series rms(
      String name, List<Run.AttitudeSample> samples, ToDoubleFunction<Run.AttitudeSample> value) {
    int each = Math.max(10, samples.size() / STRETCHES);
    double[] years = new double[samples.size() / each];
    double[] rms = years.clone();
    for (int i = 0; i < years.length; i++) {
      List<Run.AttitudeSample> stretch = samples.subList(i * each, (i + 1) * each);
      years[i] = Tcb.julianYear(stretch.get(each / 2).time());
      rms[i] = Math.sqrt(stretch.stream().mapToDouble(value).map(v -> v * v).sum() / each);
    }
    return new Series(name, Style.LINE, years, rms);
  }
}
