/**
 * Tables with a row for each star. Start with {@link org.sphaera.table.catalogue.CatalogueReader};
 * {@link org.sphaera.table.catalogue.PriorReader} reads their errors too.
 */
package org.sphaera.table.catalogue;
