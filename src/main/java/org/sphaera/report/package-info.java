/**
 * Draws a run, or two side by side, as one HTML page that opens offline: start with {@link
 * org.sphaera.report.Report}. {@link org.sphaera.report.StudyReport} does the same for a parameter
 * study. The diagrams of convergence are those of Bombrun et al. (2012).
 *
 * <p>A {@code Subject} is a run with what one reading of its sources shows. The {@code *Figures}
 * classes say what to draw from subjects, as plain values; {@code Chart} and {@code SkyMap} paint
 * them; and {@code Page} sets them among the words. All text reaches the page through {@code Html}.
 */
package org.sphaera.report;
