/**
 * Tables as text: CSV and its relatives with any separator, decimal mark and preamble, ECSV, and
 * the fixed widths of IPAC and the CDS. Start with {@link org.sphaera.table.text.TextTables}.
 */
package org.sphaera.table.text;
