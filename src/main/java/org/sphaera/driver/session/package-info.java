/**
 * An open run directory. A {@link org.sphaera.driver.session.Session} holds it for writing, and a
 * {@link org.sphaera.driver.session.StoredRun} for reading.
 */
package org.sphaera.driver.session;
