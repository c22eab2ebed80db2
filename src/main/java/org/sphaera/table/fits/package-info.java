/** FITS tables, whose rows STIL decodes. Start with {@link org.sphaera.table.fits.FitsRows}. */
package org.sphaera.table.fits;
