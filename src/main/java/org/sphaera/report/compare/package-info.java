/**
 * What a comparison has found, as words and tables ({@code FrameText}) and as charts ({@code
 * Diagram}). A run's report and that of {@code compare} both show them.
 */
package org.sphaera.report.compare;
