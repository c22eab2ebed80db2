/**
 * Secondary sources. {@link org.sphaera.pipeline.sample.Weighing} and {@link
 * org.sphaera.pipeline.sample.Extraction} give a sample shards of its own, the ordinary passes run
 * on those, and {@link org.sphaera.pipeline.sample.Secondaries} then solves all other sources.
 */
package org.sphaera.pipeline.sample;
