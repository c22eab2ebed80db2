/**
 * When and how Gaia saw a star, from its commanded scanning law and without any data file.
 *
 * <p>Build one {@link org.sphaera.forecast.TransitForecast} for a span of time, then ask it for the
 * transits of each star, from any number of threads. Conventions are those of GOST, ESA's Gaia
 * Observation Forecast Tool.
 */
package org.sphaera.forecast;
