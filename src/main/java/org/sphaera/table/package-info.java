/**
 * Tables as users bring them and take them away; docs/tables.md lists their columns and limits.
 *
 * <p>Read with {@link org.sphaera.table.CatalogueReader}, {@link org.sphaera.table.EpochReader},
 * {@link org.sphaera.table.ObservationTable}, {@link org.sphaera.table.AttitudeTable} and {@link
 * org.sphaera.table.GapReader}. Each streams its rows to a consumer, in the project's units. Input
 * that is wrong or ambiguous ends in a {@link org.sphaera.error.BadInputException}, possibly after
 * some rows were handed over. Write with {@link org.sphaera.table.write.TableWriter}.
 *
 * <p>Underneath, each format is a {@code Rows} of raw values. A {@code Layout} finds the wanted
 * {@code Field}s among its headings, and a {@code Table} serves them as {@code Cell}s, which parse
 * a value on demand and know where it came from.
 */
package org.sphaera.table;
