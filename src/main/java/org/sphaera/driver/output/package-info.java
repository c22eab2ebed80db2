/**
 * What people read of a run: the catalogue, the exports and the summary. Start with {@link
 * org.sphaera.driver.output.Results}.
 */
package org.sphaera.driver.output;
