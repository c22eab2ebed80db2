package org.sphaera.kernel;

import org.sphaera.effects.Effects;
import org.sphaera.kernel.attitude.Chunks;
import org.sphaera.mission.Mission;

/** What the solver assumes: the mission, the effects that it fits, and how the attitude is cut. */
public record Model(Mission mission, Effects effects, Chunks chunks) {}
