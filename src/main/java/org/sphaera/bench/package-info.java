/** The benchmark behind {@code sphaera bench}: see {@link org.sphaera.bench.Bench}. */
package org.sphaera.bench;
