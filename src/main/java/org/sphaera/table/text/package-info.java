/**
 * Tables as text: CSV and its relatives, with any separator, decimal mark and preamble. Start with
 * {@link org.sphaera.table.text.TextRows}.
 */
package org.sphaera.table.text;
