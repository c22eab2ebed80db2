package org.sphaera.pipeline;

import static org.sphaera.astrometry.Astrometry.PARAMETERS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sphaera.astrometry.Astrometry;
import org.sphaera.effects.EffectRows;
import org.sphaera.effects.Effects;
import org.sphaera.kernel.pass.DesignEquations;
import org.sphaera.kernel.source.SourceBlock;
import org.sphaera.mission.Detector;
import org.sphaera.mission.Observations;
import org.sphaera.pipeline.task.Job;
import org.sphaera.pipeline.task.Stages;
import org.sphaera.store.codec.Kind;

/**
 * Looks at each term of the fitted effects as one column, summed over its cells: for whether it
 * varies at all, and for how much of it the sources' own five parameters can mimic.
 */
public record TermSurvey(Job job) implements Stages.SweepOnly {
  private static final Kind<double[]> FOUND = Kind.SCRATCH.named("of-terms");

  /** The sources of each shard that are fitted to the terms. */
  private static final int SAMPLE = 25;

  // What is kept for a term. The least and the most are of its shifts along scan.
  private static final int LEAST = 0;
  private static final int MOST = 1;
  private static final int SQUARES = 2;
  private static final int LEFT = 3;
  private static final int LEFT_BY_HELD = 4;
  private static final int VALUES = 5;

  /**
   * What was found of one term.
   *
   * @param constant whether it shifts all AL measurements alike
   * @param left the share of its weighted squares that the sources' fits leave; NaN if unknown
   * @param leftByHeld likewise if their parallaxes were held
   */
  public record Term(boolean constant, double left, double leftByHeld) {}

  /** The terms of all effects, in order. */
  public List<Term> run(Engine engine) {
    engine.run(this);
    double[] all = empty();
    for (int shard = 0; shard < job.shards(); shard++) {
      double[] part = job.store().read(FOUND, Kind.DATA, shard);
      Arrays.setAll(
          all,
          i ->
              i % VALUES == LEAST
                  ? Math.min(all[i], part[i])
                  : i % VALUES == MOST ? Math.max(all[i], part[i]) : all[i] + part[i]);
    }
    return IntStream.iterate(0, at -> at < all.length, at -> at + VALUES)
        .mapToObj(
            at ->
                new Term(
                    all[at + LEAST] == all[at + MOST] && all[at + MOST] != 0,
                    all[at + LEFT] / all[at + SQUARES],
                    all[at + LEFT_BY_HELD] / all[at + SQUARES]))
        .toList();
  }

  @Override
  public void sweep(int index) {
    double[] found = empty();
    DesignEquations.atStart(
        job.problem(),
        job.workspace().shard(index),
        null,
        visitor ->
            job.store()
                .observations(index)
                .forEach(
                    (source, observations) -> {
                      if (source < SAMPLE || anyMayBeConstant(found)) {
                        visitor.visit(source, observations);
                      }
                    }),
        (source, equations) -> {
          double[] covariance = new double[SourceBlock.MATRIX];
          boolean fitted =
              source < SAMPLE && equations.source().invert(equations.weight, covariance, 0);
          int at = 0;
          for (EffectRows.Term term : equations.effects().terms()) {
            addRange(equations.observations(), term.shiftUas(), found, at);
            if (fitted) {
              addFit(equations, covariance, term.shiftUas(), found, at);
            }
            at += VALUES;
          }
        });
    job.store().write(FOUND, Kind.DATA, index, found);
  }

  private static boolean anyMayBeConstant(double[] found) {
    return IntStream.iterate(0, at -> at < found.length, at -> at + VALUES)
        .anyMatch(at -> found[at + LEAST] >= found[at + MOST] && found[at + MOST] != 0);
  }

  private static void addRange(Observations observations, double[] shift, double[] found, int at) {
    for (int i = 0; i < observations.count && found[at + LEAST] >= found[at + MOST]; i++) {
      if (!Detector.acrossScan(observations.detector[i])) {
        found[at + LEAST] = Math.min(found[at + LEAST], shift[i]);
        found[at + MOST] = Math.max(found[at + MOST], shift[i]);
      }
    }
  }

  private static void addFit(
      DesignEquations equations, double[] covariance, double[] shift, double[] found, int at) {
    double[] rightHandSide = new double[PARAMETERS];
    double[] update = new double[PARAMETERS];
    double squares = equations.source().rightHandSide(equations.weight, shift, rightHandSide);
    SourceBlock.solve(covariance, 0, rightHandSide, update);
    found[at + SQUARES] += squares;
    double left =
        squares
            - IntStream.range(0, PARAMETERS).mapToDouble(j -> rightHandSide[j] * update[j]).sum();
    found[at + LEFT] += left;
    double variance = covariance[(PARAMETERS + 1) * Astrometry.PARALLAX];
    found[at + LEFT_BY_HELD] +=
        left
            + (variance > 0
                ? update[Astrometry.PARALLAX] * update[Astrometry.PARALLAX] / variance
                : 0);
  }

  private double[] empty() {
    Effects effects = job.problem().effects();
    double[] values =
        new double[VALUES * IntStream.range(0, effects.members().size()).map(effects::terms).sum()];
    Arrays.setAll(
        values,
        i ->
            i % VALUES == LEAST
                ? Double.POSITIVE_INFINITY
                : i % VALUES == MOST ? Double.NEGATIVE_INFINITY : 0);
    return values;
  }
}
