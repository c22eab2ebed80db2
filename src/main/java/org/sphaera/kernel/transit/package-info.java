/**
 * The cheap operator: the normal matrix condensed to one row a transit, which stands in for the
 * measurements between exact passes. Start with {@link org.sphaera.kernel.transit.TransitOperator}.
 */
package org.sphaera.kernel.transit;
