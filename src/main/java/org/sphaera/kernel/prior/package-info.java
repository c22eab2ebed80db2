/**
 * What is known beside the measurements. {@link org.sphaera.kernel.prior.Priors} says which priors
 * a problem has. One on the attitude is a {@link org.sphaera.kernel.prior.KnotPrior}, and one on a
 * source a {@link org.sphaera.kernel.prior.SourcePrior}.
 */
package org.sphaera.kernel.prior;
