/**
 * Epoch astrometry, in the Gaia archive's forms and in flat ones. Start with {@link
 * org.sphaera.input.epoch.EpochReader}.
 */
package org.sphaera.input.epoch;
