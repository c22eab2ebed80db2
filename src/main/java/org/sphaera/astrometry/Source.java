package org.sphaera.astrometry;

import org.jspecify.annotations.Nullable;

/**
 * A source as a run knows it, at the run's reference epoch.
 *
 * @param reference the starting values, to which the unknowns are corrections
 * @param magnitude NaN if unknown
 * @param truth known in a simulation only
 * @param frameTarget where the frame wants this source to be; null if it has no say in the frame
 * @param disturbed true for a simulated binary
 * @param inherited true if the reference is the previous cycle's solution
 */
public record Source(
    String id,
    Astrometry reference,
    double magnitude,
    @Nullable Astrometry truth,
    @Nullable Astrometry frameTarget,
    boolean disturbed,
    boolean inherited) {}
