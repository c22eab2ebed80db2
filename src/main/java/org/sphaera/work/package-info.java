/**
 * Work that one process spreads over its own processors, with results in a fixed order. Start with
 * {@code Threads}. A {@code LongStep} shows its progress.
 */
package org.sphaera.work;
