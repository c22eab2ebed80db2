package org.sphaera.store.codec;

import java.util.BitSet;

/**
 * What is kept of an {@link org.sphaera.kernel.attitude.AttitudeBlock}; its factor is quick to
 * redo.
 */
public record AttitudeNormals(double[] blocks, BitSet active) {}
