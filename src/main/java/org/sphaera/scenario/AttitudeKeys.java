package org.sphaera.scenario;

import static org.sphaera.scenario.Key.flag;
import static org.sphaera.scenario.Key.number;

import org.sphaera.api.Api;

/**
 * The scenario keys of the attitude: what the solver may assume of it, and what the true one does.
 */
@Api
public final class AttitudeKeys {
  public static final Key<Boolean> ALONG_SCAN_ONLY =
      flag(
          "attitude.along_scan_only",
          false,
          "Whether only the AL attitude is corrected, within `attitude.prior_mas`, which then fixes the frame. An import of epoch astrometry sets it.");
  public static final Key<Double> PRIOR_MAS =
      number(
              "attitude.prior_mas",
              0.05,
              0,
              100,
              "For epoch astrometry: the RMS by which the AL attitude may depart from the archive's. 0 holds it fixed. Unless it is given, the import finds it from the data.")
          .as(Key.Role.SOLVER);

  public static final Key<Double> WANDER_ARCSEC =
      number(
          "attitude.wander_arcsec",
          0,
          0,
          30,
          "The RMS, about each axis, by which the true attitude strays smoothly from the commanded one. Its periods are 3 hours to 3 days at S = 1.");
  public static final Key<Double> THRUSTER_UAS =
      number(
          "attitude.thruster_uas",
          0,
          0,
          1e4,
          "The thrusters' noise in the true attitude, as the RMS that knots 30 s apart at S = 1 cannot follow.");
  public static final Key<Double> CLANKS_PER_HOUR =
      number(
          "attitude.clanks_per_hour",
          0,
          0,
          20,
          "Steps in the true AL angle, at S = 1. A smaller mission has as many for each knot.");
  public static final Key<Double> CLANK_MAS =
      number(
          "attitude.clank_mas",
          0.1,
          0,
          100,
          "The smallest clank. One in n is over n times as large, up to 30 times.");
  public static final Key<Double> HITS_PER_DAY =
      number(
          "attitude.hits_per_day",
          0,
          0,
          200,
          "Micrometeoroid hits at S = 1: steps in the true rate about any axis, which the control loop then undoes.");
  public static final Key<Double> HIT_MAS_S =
      number(
          "attitude.hit_mas_s",
          0.1,
          0,
          10,
          "The smallest hit's step in the rate at S = 1; larger ones are as rare as larger clanks.");

  private AttitudeKeys() {}
}
