package org.sphaera.weights;

import org.sphaera.api.Api;

/** The path on the sky that a single-source fit allows, beyond the parallax. */
@Api
public enum Motion {
  /** Uniform motion through space: five parameters. */
  LINEAR,
  /** With an acceleration: seven. */
  ACCELERATION,
  /** With its rate of change too: nine. */
  JERK,
  /** The simplest of those that the data do not reject, or a periodic motion. */
  AUTO
}
