/**
 * A {@link org.sphaera.mission.measure.Mission} bundles the focal plane, the knots and the
 * reference attitude. Start with {@link org.sphaera.mission.measure.FieldAngles}, the measurement
 * model that the simulator and the solver share. {@link org.sphaera.mission.measure.TransitSearch}
 * finds when a star is in view.
 */
package org.sphaera.mission.measure;
