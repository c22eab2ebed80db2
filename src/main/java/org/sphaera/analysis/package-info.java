/**
 * What a solution shows. Start with {@link org.sphaera.analysis.Summariser}, which makes the
 * summary and its warnings. {@code Comparer} holds a catalogue against another, and {@code
 * SelectedCovariance} finds the errors of means.
 */
package org.sphaera.analysis;
