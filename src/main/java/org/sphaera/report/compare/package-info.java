/**
 * What a comparison has found, as words, tables and charts. A run's report and that of {@code
 * compare} both show them.
 */
package org.sphaera.report.compare;
