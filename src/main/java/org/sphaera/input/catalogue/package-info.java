/**
 * Tables with a row for each star. Start with {@link org.sphaera.input.catalogue.CatalogueReader};
 * {@link org.sphaera.input.catalogue.PriorReader} reads their errors too.
 */
package org.sphaera.input.catalogue;
