/**
 * Parquet without Hadoop. Apache Parquet's own modules decode the footer, the page headers and the
 * values; this package finds them in the file, unpacks the pages and bounds their size. Start with
 * {@link org.sphaera.table.parquet.ParquetRows}.
 */
package org.sphaera.table.parquet;
