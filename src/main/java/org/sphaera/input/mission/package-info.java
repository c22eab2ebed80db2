/**
 * The tables that describe a user's own mission: {@link
 * org.sphaera.input.mission.ObservationTable}, {@link org.sphaera.input.mission.AttitudeTable} and
 * the gaps.
 */
package org.sphaera.input.mission;
