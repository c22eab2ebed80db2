/**
 * What is worked out from a solution. {@link org.sphaera.statistics.ResidualSurvey} judges the
 * residuals in the last pass, and gathers the {@link org.sphaera.statistics.ResidualPatterns} and
 * the {@link org.sphaera.statistics.TimePattern} behind the warnings and the list of clanks and
 * hits; start there. {@link org.sphaera.statistics.AttitudeErrors} adds the attitude's share to the
 * formal errors, and {@link org.sphaera.statistics.Functionals} describe the quantities whose exact
 * covariances are wanted.
 */
package org.sphaera.statistics;
