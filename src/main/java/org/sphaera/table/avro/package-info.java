/** Avro container files as tables, read by {@link org.sphaera.table.avro.AvroRows}. */
package org.sphaera.table.avro;
