package org.sphaera.mission.scan;

import java.util.List;
import org.sphaera.astrometry.Quaternion;

/** The commanded attitude as a function of time alone. Implementations are immutable. */
public interface ScanningLaw {

  /**
   * The rotation from instrument axes (x midway between the fields, z the spin axis) to ICRS.
   * Between switches its four components are continuous: the sign never flips.
   */
  Quaternion attitude(long time);

  /** The instants at which the attitude jumps, in order. Each belongs to the span it begins. */
  List<Long> switches();
}
