/**
 * The run directory. Start with {@link org.sphaera.store.RunDirectory}, whose commits make a set of
 * files current. Every file is an Avro container with a format version and a checksum ({@link
 * org.sphaera.store.SealedFiles}). It is of some {@link org.sphaera.store.Kind}, and is written
 * once, under a generation number, through a {@link org.sphaera.store.Store}. A lock, or a lease on
 * an object store, keeps a second driver out.
 */
package org.sphaera.store;
