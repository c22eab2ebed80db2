package org.sphaera.scenario;

import java.util.List;
import org.sphaera.api.Api;

/** The scenario keys of the celestial frame and of the quasars that fix it. */
@Api
public final class FrameKeys {
  public static final Key<Boolean> ZERO_PARALLAX =
      Key.flag(
          "frame.zero_parallax",
          false,
          "Holds the frame's sources at zero parallax, as befits quasars. That fixes the parallax zero point, and C_1 may then be fitted.");
  public static final Key<List<Double>> ACCELERATION =
      Key.numbers(
          "inject.acceleration_uas_yr",
          -1e6,
          1e6,
          "The solar system's acceleration, as the x, y and z of a glide of all proper motions. The truth does not include it.");

  private FrameKeys() {}
}
