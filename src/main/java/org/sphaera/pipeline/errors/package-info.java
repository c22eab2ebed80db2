/**
 * The formal errors of a finished solution, as in the section of that name in docs/method.md. Three
 * pipelines follow each other: {@code OwnPart} for each source by itself, {@code SharedPart} for
 * what sources share, and {@code FullErrors}, which adds them up. {@code SharedPart} has the
 * equations.
 */
package org.sphaera.pipeline.errors;
