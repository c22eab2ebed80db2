/**
 * Files as such, whatever they hold. {@link org.sphaera.file.AtomicFile} is the one way in which
 * Sphaera writes a file.
 */
package org.sphaera.file;
