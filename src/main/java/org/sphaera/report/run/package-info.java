/**
 * A run's report. A {@code Subject} is a run with what one reading of its sources shows. The {@code
 * *Figures} classes say what to draw from subjects, and {@link org.sphaera.report.run.Page} sets
 * them among the words. The diagrams of convergence are those of Bombrun et al. (2012).
 */
package org.sphaera.report.run;
