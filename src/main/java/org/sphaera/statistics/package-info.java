/**
 * What is worked out from a solution. Start with {@code ResidualSurvey}, which judges the residuals
 * in the closing pass. It gathers the {@code ResidualPatterns} and the {@code TimePattern} behind
 * the warnings and the list of clanks and hits. {@code AttitudeErrors} adds the attitude's share to
 * the formal errors.
 */
package org.sphaera.statistics;
