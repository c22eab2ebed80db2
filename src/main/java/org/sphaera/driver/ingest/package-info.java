/**
 * Making a run: from a scenario ({@link org.sphaera.driver.ingest.Simulator}), from the user's
 * tables ({@link org.sphaera.driver.ingest.Importer}), from Gaia's epoch astrometry ({@link
 * org.sphaera.driver.ingest.EpochImporter}), or from an earlier cycle ({@link
 * org.sphaera.driver.ingest.Reprocessor}). Each ends with a {@link
 * org.sphaera.driver.ingest.NewRun}.
 */
package org.sphaera.driver.ingest;
