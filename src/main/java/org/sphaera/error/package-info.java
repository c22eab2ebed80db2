/**
 * The two expected ways to fail. Their messages are written for the user: each names the file, row
 * or key, and the mend.
 */
package org.sphaera.error;
