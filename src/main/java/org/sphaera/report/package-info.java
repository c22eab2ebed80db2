/**
 * Draws a run, or two side by side, as one HTML page that opens offline: start with {@link
 * org.sphaera.report.Report}. {@link org.sphaera.report.StudyReport} does the same for a parameter
 * study.
 */
package org.sphaera.report;
