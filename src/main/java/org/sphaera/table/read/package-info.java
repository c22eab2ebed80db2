/**
 * A user's file. {@link org.sphaera.table.read.InputFile} recognises its format, and gives rows of
 * raw values. What was assumed or passed over is gathered in {@link
 * org.sphaera.table.read.Findings}.
 */
package org.sphaera.table.read;
