package org.sphaera.mission;

import jdk.incubator.vector.DoubleVector;

/** Whether the hot loops use the Vector API. Their scalar twins give the same bits, more slowly. */
public final class Simd {
  /** Needs {@code --add-modules jdk.incubator.vector}, and a processor with 256-bit vectors. */
  public static final boolean ENABLED =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() && Hardware.wideEnough();

  private Simd() {}

  /** Loaded only if the module is there. */
  private static final class Hardware {
    static boolean wideEnough() {
      return DoubleVector.SPECIES_PREFERRED.vectorBitSize() >= 256;
    }
  }
}
