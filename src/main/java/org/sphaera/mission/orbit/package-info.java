/**
 * Where the satellite, the Sun and the giant planets are. Start with {@link
 * org.sphaera.mission.orbit.Orbit}.
 */
package org.sphaera.mission.orbit;
