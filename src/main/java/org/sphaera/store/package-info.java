/**
 * The run directory. Every file is an Avro container with a format version and a checksum ({@link
 * org.sphaera.store.SealedFiles}), written once under a generation number ({@link
 * org.sphaera.store.Kind}), and made current by a commit ({@link org.sphaera.store.RunDirectory}).
 */
package org.sphaera.store;
