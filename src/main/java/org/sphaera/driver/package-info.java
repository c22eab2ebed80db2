/**
 * The Java API. {@link org.sphaera.driver.Sphaera} makes and solves runs, and a {@link
 * org.sphaera.driver.Run} reads one. {@link org.sphaera.driver.Study} makes many runs, and {@link
 * org.sphaera.driver.SingleFits} solves sources one at a time. The work is done in {@code ingest},
 * {@code solve}, {@code analysis}, {@code export} and {@code study}, which use the values declared
 * here.
 */
package org.sphaera.driver;
