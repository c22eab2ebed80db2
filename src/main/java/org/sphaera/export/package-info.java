/**
 * The tables that people read of a run. Start with {@link org.sphaera.export.Results} for those in
 * its folder, and {@code Exporter} for the others.
 */
package org.sphaera.export;
