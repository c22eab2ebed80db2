/**
 * The three pipelines behind {@code import --epoch-astrometry}, in their order: {@link
 * org.sphaera.pipeline.epoch.EpochReading} reads the files, {@link
 * org.sphaera.pipeline.epoch.EpochSorting} brings each source's measurements to its shard, and
 * {@link org.sphaera.pipeline.epoch.EpochConversion} makes field angles of them.
 */
package org.sphaera.pipeline.epoch;
