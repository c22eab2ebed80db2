package org.sphaera.effects;

/**
 * A fitted parameter, in its own unit.
 *
 * @param error NaN if unknown, and likewise {@code truth}
 */
public record Estimate(
    Effect.Parameter parameter, double value, double error, double truth, Effect.Place place) {}
