/**
 * Epoch astrometry, in the Gaia archive's forms and in flat ones. Start with {@link
 * org.sphaera.table.epoch.EpochReader}.
 */
package org.sphaera.table.epoch;
