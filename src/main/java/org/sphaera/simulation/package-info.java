/**
 * The simulator. A {@link org.sphaera.simulation.Sky} gives the sources, and a {@link
 * org.sphaera.simulation.TrueAttitude} says how the satellite strays from its commanded attitude.
 * Start with {@link org.sphaera.simulation.MeasurementSimulator}, which finds the transits and
 * measures them, noise and faults included.
 *
 * <p>Every draw comes from a seed, a source's id and a purpose, so it depends neither on the order
 * of the work nor on which other faults are switched on.
 */
package org.sphaera.simulation;
