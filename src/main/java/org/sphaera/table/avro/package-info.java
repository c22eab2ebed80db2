/** Avro container files as tables. */
package org.sphaera.table.avro;
