/**
 * Making a run: from a scenario ({@link org.sphaera.ingest.Simulator}), from the user's tables
 * ({@link org.sphaera.ingest.Importer}), from Gaia's epoch astrometry ({@link
 * org.sphaera.ingest.EpochImporter}), or from an earlier cycle ({@link
 * org.sphaera.ingest.Reprocessor}). Each ends with a {@link org.sphaera.ingest.NewRun}. The
 * pipelines of the two imports are in {@code sort} and {@code epoch}.
 */
package org.sphaera.ingest;
