/**
 * Beam transforms for pipelines of your own, all in {@code Astrometrics}. They call the code that
 * the commands call, and their elements are Avro records; see docs/api.md.
 */
package org.sphaera.beam;
