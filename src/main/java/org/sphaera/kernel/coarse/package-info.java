/**
 * The preconditioner's second level. Start with {@link org.sphaera.kernel.coarse.CoarseSpace},
 * which has the equations. {@code SkyCells} groups the sources, {@code CellColumns} couples the
 * groups to the attitude, and {@code CoarseLevel} is the factored matrix.
 */
package org.sphaera.kernel.coarse;
