package org.sphaera.comparison;

import org.sphaera.api.Api;

/**
 * One parameter's differences from the reference, over the sources of one bin. Values are in mas
 * and mas/yr, and NaN where the differences or their errors are unknown.
 *
 * @param by {@code g_mag}, {@code nu_eff} (1/um) or {@code ecliptic_latitude} (deg)
 * @param from the bin's lower edge, which belongs to it
 * @param parameter {@code ra} (times cos dec), {@code dec}, {@code parallax}, {@code pmra} or
 *     {@code pmdec}
 * @param formalError the RMS of the differences' formal errors
 * @param rmsOverFormal the RMS of each difference over its own formal error
 */
@Api
public record Accuracy(
    String by,
    double from,
    double to,
    long sources,
    String parameter,
    double mean,
    double rms,
    double formalError,
    double rmsOverFormal) {}
