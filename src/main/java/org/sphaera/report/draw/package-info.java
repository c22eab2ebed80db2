/**
 * Pictures and pages of any subject. {@code Chart} and {@code SkyMap} paint plain values, and all
 * text reaches a page through {@link org.sphaera.report.draw.Html}.
 */
package org.sphaera.report.draw;
