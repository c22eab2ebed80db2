/**
 * What the readers of all formats share. A format gives {@link org.sphaera.table.format.Rows} of
 * raw values under {@link org.sphaera.table.format.Heading}s, and asks {@link
 * org.sphaera.table.format.Wanted} which of a file's tables to give. It knows nothing of stars.
 */
package org.sphaera.table.format;
