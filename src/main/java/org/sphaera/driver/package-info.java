/**
 * The Java API. {@link org.sphaera.driver.Sphaera} makes and solves runs, and a {@link
 * org.sphaera.driver.Run} reads one. {@link org.sphaera.driver.Study} makes many runs, and {@link
 * org.sphaera.driver.SingleFits} solves sources one at a time. The hidden classes here make the
 * API's own values: a summary, a covariance, and a study's result.
 *
 * <p>The subpackages do the rest, and know nothing of these types: {@code ingest} makes a run,
 * {@code solve} is the outer loop that chains the pipelines, and {@code output} writes the results.
 * The driver holds scalars only: whatever grows with the sources or their measurements is streamed,
 * a shard at a time.
 */
package org.sphaera.driver;
