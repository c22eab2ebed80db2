/**
 * What users' tables mean; docs/tables.md lists their columns. Every column is declared once, in
 * {@link org.sphaera.input.column.Field}.
 *
 * <p>Start with the readers in {@code catalogue}, {@code epoch} and {@code mission}. Each streams
 * its rows to a consumer, in the project's units, frame and time scale. Input that is wrong or
 * ambiguous ends in a {@link org.sphaera.error.BadInputException}, possibly after some rows were
 * handed over.
 */
package org.sphaera.input;
