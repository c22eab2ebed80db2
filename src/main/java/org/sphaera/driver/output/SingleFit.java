package org.sphaera.driver.output;

import org.sphaera.weights.EpochWeights;

/** How single sources are fitted; the API shows this as {@code SingleFits}. */
public record SingleFit(double epoch, EpochWeights weights, double radialVelocityKmS) {}
