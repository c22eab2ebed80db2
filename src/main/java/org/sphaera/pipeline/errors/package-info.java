/**
 * The formal errors of a finished solution. Start with {@link
 * org.sphaera.pipeline.errors.SharedPart}, which has the equations. {@code OwnPart} comes before
 * it, and {@code FullErrors} writes the result.
 */
package org.sphaera.pipeline.errors;
