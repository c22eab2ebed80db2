/**
 * A catalogue against a reference: the truth, another catalogue, or quasars at rest. Each source
 * gives a {@link org.sphaera.comparison.Difference}, and an {@link org.sphaera.comparison.Analysis}
 * turns those into a {@link org.sphaera.comparison.Comparison}. The same {@link
 * org.sphaera.comparison.FrameFit} also sets the frame of every solution.
 */
package org.sphaera.comparison;
