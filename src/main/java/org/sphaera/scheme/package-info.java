/**
 * The iteration schemes, as scalar arithmetic over a {@link org.sphaera.scheme.Kernel}: {@link
 * org.sphaera.scheme.SimpleIteration} (Algorithm 4), {@link org.sphaera.scheme.ConjugateGradients}
 * (Algorithm 5) and {@link org.sphaera.scheme.Hybrid}. Start with {@link
 * org.sphaera.scheme.Schemes#solve}.
 *
 * <p>A scheme is a deterministic function of the kernel's answers and keeps nothing else. A run is
 * therefore resumed by giving it the recorded answers again.
 */
package org.sphaera.scheme;
