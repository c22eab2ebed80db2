/**
 * The outer loop that chains the pipelines, and the public Java API.
 *
 * <p>{@link org.sphaera.driver.Sphaera} makes and solves runs; a {@link org.sphaera.driver.Run}
 * reads one. The driver holds scalars only: whatever grows with the sources or their measurements
 * is streamed, a shard at a time.
 */
package org.sphaera.driver;
