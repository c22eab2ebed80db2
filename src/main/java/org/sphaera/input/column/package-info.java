/**
 * Columns by their meaning. Start with {@link org.sphaera.input.column.Table}. A {@code
 * ColumnSearch} finds a {@code Layout}'s fields among the headings, and the table serves them as
 * {@code Cell}s, which parse a value on demand and know where it came from.
 */
package org.sphaera.input.column;
