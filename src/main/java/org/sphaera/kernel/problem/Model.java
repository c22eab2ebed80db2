package org.sphaera.kernel.problem;

import org.sphaera.effects.Effects;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.kernel.calibration.CoarseSpace;
import org.sphaera.mission.measure.Mission;

/**
 * What the solver assumes: the mission, the effects that it fits, how the attitude is cut, and
 * which modes are solved directly.
 */
public record Model(Mission mission, Effects effects, Chunks chunks, CoarseSpace coarseSpace) {}
