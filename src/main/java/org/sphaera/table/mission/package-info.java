/**
 * The tables that describe a user's own mission: {@link
 * org.sphaera.table.mission.ObservationTable}, {@link org.sphaera.table.mission.AttitudeTable} and
 * the gaps.
 */
package org.sphaera.table.mission;
