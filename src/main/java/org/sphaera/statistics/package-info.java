/**
 * What is worked out from a solution: formal errors, covariances and the statistics of the
 * residuals. Start with {@link org.sphaera.statistics.ResidualStatistics}.
 */
package org.sphaera.statistics;
