/**
 * The satellite: where it is, where it points, and what it measures.
 *
 * <p>A {@link org.sphaera.mission.Mission} bundles the focal plane, the attitude's knots and the
 * tabulated {@link org.sphaera.mission.ReferenceAttitude}, which comes from a {@link
 * org.sphaera.mission.ScanningLaw} or from a user's table ({@link
 * org.sphaera.mission.SmoothedAttitude}). Start with {@link org.sphaera.mission.FieldAngles}, the
 * measurement model that the simulator and the solver share. {@link
 * org.sphaera.mission.TransitSearch} finds when a star is in view, for the simulator and for
 * forecasts.
 */
package org.sphaera.mission;
