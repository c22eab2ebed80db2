package org.sphaera.mission.numeric;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import jdk.incubator.vector.DoubleVector;

/** Whether the hot loops use the Vector API. Their scalar twins give the same bits, more slowly. */
public final class Simd {
  /**
   * Needs the incubator's module, a compiler for it, and a processor with FMA and 256-bit vectors.
   */
  public static final boolean ENABLED =
      Fma.IN_HARDWARE && isCompiled() && hasModule() && Hardware.wideEnough();

  private Simd() {}

  /**
   * Only HotSpot's C2 turns vectors into instructions. Elsewhere they are objects, and far slower
   * than scalars.
   */
  private static boolean isCompiled() {
    return "4".equals(option("TieredStopAtLevel", "0"))
        && "true".equals(option("UseCompiler", "false"))
        && !"true".equals(option("UseJVMCICompiler", "false"))
        && "true".equals(option("EnableVectorSupport", "true"));
  }

  /**
   * An experimental option can be asked for only where such options are unlocked, and so may have
   * been changed.
   */
  private static String option(String name, String otherwise) {
    try {
      return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption(name)
          .getValue();
    } catch (RuntimeException | LinkageError unknown) {
      return otherwise;
    }
  }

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
