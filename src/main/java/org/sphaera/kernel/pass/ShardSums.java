package org.sphaera.kernel.pass;

import org.sphaera.kernel.PassSums;

/**
 * All that a shard contributes to the instrument's equations in one pass.
 *
 * @param rightHandSide what the instrument is solved for
 * @param residual its part of r, if that is not the right-hand side
 */
public record ShardSums(
    InstrumentSums rightHandSide,
    InstrumentSums residual,
    InstrumentNormals normals,
    PassSums passSums) {}
