/**
 * The tabulated {@link org.sphaera.mission.attitude.ReferenceAttitude}, which comes from a scanning
 * law or from a user's table ({@link org.sphaera.mission.attitude.SmoothedAttitude}).
 */
package org.sphaera.mission.attitude;
