/**
 * The simulator: a {@link org.sphaera.simulation.Sky} of sources, and an {@link
 * org.sphaera.simulation.MeasurementSimulator} that finds their transits and measures them, noise
 * and faults included. Every draw comes from the seed, a source's id and a purpose, so it depends
 * neither on the order of the work nor on which other faults are switched on.
 */
package org.sphaera.simulation;
