/**
 * The iteration schemes, as scalar arithmetic over a {@link org.sphaera.scheme.Kernel}: {@code
 * SimpleIteration} (Algorithm 4), {@code ConjugateGradients} (Algorithm 5) with the {@code CgPhase}
 * that renews and restarts it, and {@code Hybrid}, which alternates it with weight updates. Start
 * with {@link org.sphaera.scheme.Schemes}. {@code StoppingRule} and {@code TruncationEstimate} say
 * when to stop.
 *
 * <p>A scheme is a deterministic function of the kernel's answers and keeps nothing else. A run is
 * therefore resumed by giving it the recorded answers again.
 */
package org.sphaera.scheme;
