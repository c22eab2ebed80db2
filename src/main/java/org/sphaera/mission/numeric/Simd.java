package org.sphaera.mission.numeric;

import jdk.incubator.vector.DoubleVector;

/** Whether the hot loops use the Vector API. Their scalar twins give the same bits, more slowly. */
public final class Simd {
  /** Needs the incubator's module, and a processor with FMA and 256-bit vectors. */
  public static final boolean ENABLED = Fma.IN_HARDWARE && hasModule() && Hardware.wideEnough();

  private Simd() {}

  /**
   * The JVM prints a warning on every start with {@code --add-modules}. So the launcher opens the
   * JDK's own way of loading a module later, which is silent.
   */
  private static boolean hasModule() {
    String name = "jdk.incubator.vector";
    if (ModuleLayer.boot().findModule(name).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, name);
      return true;
    } catch (ReflectiveOperationException | RuntimeException notOpened) {
      return false;
    }
  }

  /** Loaded only if the module is there. */
  private static final class Hardware {
    static boolean wideEnough() {
      return DoubleVector.SPECIES_PREFERRED.vectorBitSize() >= 256;
    }
  }
}
