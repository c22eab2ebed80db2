/**
 * A run's files, on a disk or an object store; {@link org.sphaera.store.Locations} names either.
 * Start with {@code run}, whose commits make a set of files current. {@code codec} reads and writes
 * single files, and {@code claim} says whose they are.
 */
package org.sphaera.store;
