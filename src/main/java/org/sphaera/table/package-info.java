/**
 * Tables as users bring them and take them away; docs/tables.md lists their columns and limits.
 *
 * <p>Start with the readers in {@code catalogue}, {@code epoch} and {@code mission}. Each streams
 * its rows to a consumer, in the project's units, frame and time scale. Input that is wrong or
 * ambiguous ends in a {@link org.sphaera.error.BadInputException}, possibly after some rows were
 * handed over. They stand on {@code column}, that on {@code input}, and that on a subpackage for
 * each format. Write with {@link org.sphaera.table.write.TableWriter}.
 */
package org.sphaera.table;
