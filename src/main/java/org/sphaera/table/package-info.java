/**
 * The formats of tables, which know nothing of stars. Read with {@link
 * org.sphaera.table.read.InputFile}, which stands on a subpackage for each format, and write with
 * {@link org.sphaera.table.write.TableWriter}.
 */
package org.sphaera.table;
