/**
 * Single files. Each is an Avro container with a format version and a checksum ({@link
 * org.sphaera.store.codec.SealedFiles}), and is of some {@link org.sphaera.store.codec.Kind}. A
 * {@code Fence} keeps the jobs of a dead driver from writing them.
 */
package org.sphaera.store.codec;
