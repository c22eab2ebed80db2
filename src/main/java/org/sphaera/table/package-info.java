/**
 * Tables as users bring them and take them away; docs/tables.md lists their columns and limits.
 *
 * <p>Read with {@link org.sphaera.table.CatalogueReader}, {@link org.sphaera.table.PriorReader},
 * {@link org.sphaera.table.SourceIds}, {@link org.sphaera.table.EpochReader}, {@link
 * org.sphaera.table.ObservationTable}, {@link org.sphaera.table.AttitudeTable} and {@link
 * org.sphaera.table.GapReader}. Each streams its rows to a consumer, in the project's units, frame
 * and time scale. Input that is wrong or ambiguous ends in a {@link
 * org.sphaera.error.BadInputException}, possibly after some rows were handed over. Write with
 * {@link org.sphaera.table.write.TableWriter}.
 *
 * <p>Underneath, {@code InputFile} recognises a format, whose subpackage gives {@code Rows} of raw
 * values. A {@code ColumnSearch} finds a {@code Layout}'s {@code Field}s among the headings, and a
 * {@code Table} serves them as {@code Cell}s, which parse a value on demand and know where it came
 * from. What was assumed or passed over is gathered in {@code Findings}.
 */
package org.sphaera.table;
