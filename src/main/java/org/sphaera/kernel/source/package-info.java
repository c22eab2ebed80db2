/**
 * The block of the sources: five unknowns each, and no coupling between two sources. Start with
 * {@code SourceBlock}, which has one source's rows. {@code SourceFactors} holds the inverted blocks
 * of a shard.
 */
package org.sphaera.kernel.source;
