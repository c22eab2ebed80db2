/**
 * Writing tables. {@link org.sphaera.table.write.TableWriter} chooses an encoder by the file's
 * extension.
 */
package org.sphaera.table.write;
