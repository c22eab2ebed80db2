/**
 * The three pipelines behind {@code import --epoch-astrometry}, in their order: {@link
 * org.sphaera.ingest.epoch.EpochReading} reads the files, {@link
 * org.sphaera.ingest.epoch.EpochSorting} brings each source's measurements to its shard, and {@link
 * org.sphaera.ingest.epoch.EpochConversion} makes field angles of them.
 */
package org.sphaera.ingest.epoch;
