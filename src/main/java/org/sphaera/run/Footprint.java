package org.sphaera.run;

import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.sphaera.effects.EffectChoices;
import org.sphaera.effects.Effects;
import org.sphaera.error.BadInputException;
import org.sphaera.file.Folders;
import org.sphaera.mission.Interval;
import org.sphaera.mission.measure.Mission;
import org.sphaera.scenario.SampleKeys;
import org.sphaera.scenario.Scenario;

/**
 * The least disk and memory that a run takes, so that one which cannot fit is refused before any
 * work. The figures are lower bounds: a run that passes may still want more.
 */
public record Footprint(Scenario scenario, Interval span, long sources, double measurements) {
  private static final double STORED_PER_MEASUREMENT = 12;
  private static final double STORED_PER_SOURCE = 500;

  /** A cheap operator, by measurement; and what each term of the effects adds to it. */
  private static final double OPERATOR_BYTES = 5;

  private static final double TERM_BYTES = 1.2;

  /** The attitude at the trial point and its change, and the reference attitude. */
  private static final double HEAP_PER_KNOT = 60;

  /** A parameter's vectors, and its place in the factor of the effects' matrix. */
  private static final double HEAP_PER_PARAMETER = 100;

  /** The effects' matrix costs half the square of this for each measurement. */
  private static final int MOST_TERMS = 512;

  private static final String MEND = "lower scale or sky.sources";

  /** Refuses observations that the disk cannot hold. */
  public void checkMaking(Path directory) {
    Folders.requireRoom(directory, storedBytes(), subject(), MEND);
  }

  /** Refuses a solution that the disk cannot hold, or this process if it is also the worker. */
  public void checkSolving(Path directory, boolean workerIsHere) {
    Effects effects = EffectChoices.fitted(scenario, span);
    int terms = IntStream.range(0, effects.members().size()).map(effects::terms).sum();
    double iterated =
        measurements
            * (double) SampleKeys.iterated(scenario, sources)
            / (double) Math.max(1, sources);
    double operator = iterated * (OPERATOR_BYTES + TERM_BYTES * terms);
    if (terms > MOST_TERMS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the fitted effects give each measurement %,d terms, and the most is %d: they would take about %,.1f GB of disk, and %.1g multiplications in each pass that sums their matrix; fit fewer, or let a per or granule_days tell them apart",
              terms,
              MOST_TERMS,
              operator / 1e9,
              iterated * terms * terms / 2));
    }
    Folders.requireRoom(directory, storedBytes() + operator, subject(), MEND);
    double heap =
        HEAP_PER_PARAMETER * effects.size()
            + (workerIsHere ? HEAP_PER_KNOT * Mission.knots(scenario, span).knots() : 0);
    if (heap > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "the attitude and the effects of this run need a heap of at least %,.0f MB, and Java has %,.0f MB; give it more, as in JAVA_OPTS=-Xmx8g, or raise mission.knot_interval_s",
              heap / 1e6,
              Runtime.getRuntime().maxMemory() / 1e6));
    }
  }

  private double storedBytes() {
    return STORED_PER_MEASUREMENT * measurements + STORED_PER_SOURCE * (double) sources;
  }

  private String subject() {
    return String.format(
        Locale.ROOT, "a run of %,d sources and about %,.0f measurements", sources, measurements);
  }
}
