/**
 * The satellite: where it is, where it points, and what it measures.
 *
 * <p>A {@link org.sphaera.mission.Mission} bundles the focal plane, the attitude's knots and the
 * tabulated {@link org.sphaera.mission.ReferenceAttitude}. {@link org.sphaera.mission.FieldAngles}
 * is the measurement model that the simulator and the solver share.
 */
package org.sphaera.mission;
