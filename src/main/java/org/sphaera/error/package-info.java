/**
 * What users are told. There are two expected exceptions, whose messages name the mend, and a
 * {@link org.sphaera.error.Note} for what is no fault.
 */
package org.sphaera.error;
