/**
 * An open run directory. A {@link org.sphaera.run.Session} holds it for writing, and a {@link
 * org.sphaera.run.StoredRun} for reading.
 */
package org.sphaera.run;
