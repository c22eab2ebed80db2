/**
 * What people read of a run: the catalogue, the exports, and the summary with its warnings. Start
 * with {@link org.sphaera.driver.output.Results}. The warnings that come from the residuals are
 * worded in {@link org.sphaera.driver.output.ResidualFindings}.
 */
package org.sphaera.driver.output;
