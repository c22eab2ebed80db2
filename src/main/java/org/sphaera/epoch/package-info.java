/**
 * The Gaia archive's epoch astrometry as measurements of a global solution.
 *
 * <p>The archive publishes AL positions in each source's local plane, with its own attitude and
 * calibration taken out. {@link org.sphaera.epoch.LawCheck} holds them against the scanning law,
 * {@link org.sphaera.epoch.SourceMerger} joins a source's pieces from several files, and {@link
 * org.sphaera.epoch.FieldAngleConverter} turns them into field angles on the {@link
 * org.sphaera.epoch.CommandedAttitude}. Start with the converter.
 */
package org.sphaera.epoch;
