package org.sphaera.statistics;

import org.sphaera.api.Api;

/**
 * The mean AL residual of one field's measurements of primary sources, in bins of a variable.
 *
 * @param variable g_mag, nu_eff, year, spin_phase in rad, or ccd: counted from 1, strip by strip
 *     and row by row
 * @param at the mean of the variable in each bin that has measurements
 * @param errorUas of each mean, if the measurements were independent
 */
@Api
public record ResidualProfile(
    String variable, boolean following, double[] at, double[] meanUas, double[] errorUas) {}
