package org.sphaera.mission.attitude;

import org.sphaera.astrometry.Quaternion;

/** The rows of an attitude table, in order of time. Neighbouring quaternions agree in sign. */
public interface AttitudeSamples {
  int size();

  long time(int row);

  Quaternion attitude(int row);
}
