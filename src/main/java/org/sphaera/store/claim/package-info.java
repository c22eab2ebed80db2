/**
 * Whose a folder and its files are. A lock, or a lease on an object store, keeps a second driver
 * out, and {@link org.sphaera.store.claim.OwnFiles} is the one rule for deleting.
 */
package org.sphaera.store.claim;
