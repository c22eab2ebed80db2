/**
 * The pipelines that bring the rows of observation tables, in any order and of any number, to the
 * shards of their sources. {@link org.sphaera.ingest.sort.ReadRows} deals the rows into buckets by
 * a hash of the source's id, so that only one bucket's ids are ever in memory. {@link
 * org.sphaera.ingest.sort.PlaceRows} then looks each id up, and {@link
 * org.sphaera.ingest.sort.Ingest} packs the result. The rows travel through scratch files, because
 * the direct runner would hold a shuffle in memory.
 */
package org.sphaera.ingest.sort;
