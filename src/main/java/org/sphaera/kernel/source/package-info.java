/**
 * The block of the sources: five unknowns each, and no coupling between two sources. Start with
 * {@link org.sphaera.kernel.source.SourceBlock}, which solves one source. A {@link
 * org.sphaera.kernel.prior.SourcePrior} adds what an earlier catalogue says of it.
 */
package org.sphaera.kernel.source;
