/**
 * The block of the sources: five unknowns each, and no coupling between two sources. Start with
 * {@link org.sphaera.kernel.source.SourceBlock}, which solves one source.
 */
package org.sphaera.kernel.source;
