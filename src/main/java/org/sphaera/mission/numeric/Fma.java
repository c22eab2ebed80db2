package org.sphaera.mission.numeric;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * A fused multiply-add with the same bits on every processor.
 *
 * <p>Where the instruction is missing or hidden, as in many virtual machines, {@link Math#fma}
 * takes microseconds. It is then emulated exactly, in some 30 plain operations (Boldo and Melquiond
 * 2008, IEEE Trans. Computers 57, 462).
 */
public final class Fma {
  /** Whether the JVM has the instruction. One that does not say is taken to. */
  static final boolean IN_HARDWARE = inHardware();

  /** Splits a double into two halves whose products are exact. */
  private static final double SPLITTER = 0x1p27 + 1;

  /** Between these sizes nothing in the emulation overflows or underflows. */
  private static final double SMALLEST = 0x1p-900;

  private static final double LARGEST = 0x1p900;

  private Fma() {}

  /** Returns a b + c, rounded once. */
  public static double fma(double a, double b, double c) {
    return IN_HARDWARE ? Math.fma(a, b, c) : emulated(a, b, c);
  }

  static double emulated(double a, double b, double c) {
    double product = a * b;
    if (a == 0 || b == 0) {
      return product + c;
    } else if (!(Math.abs(product) > SMALLEST
        && Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(product) < LARGEST)) {
      return Math.fma(a, b, c);
    }
    double highA = upperHalf(a);
    double highB = upperHalf(b);
    double lowA = a - highA;
    double lowB = b - highB;
    double productError = highA * highB - product + highA * lowB + lowA * highB + lowA * lowB;
    double sum = product + c;
    double sumError = roundingError(product, c, sum);
    // The two errors are added with rounding to odd, so that the last addition cannot round twice.
    double rest = sumError + productError;
    double lost = roundingError(sumError, productError, rest);
    long bits = Double.doubleToRawLongBits(rest);
    long inexact = lost == 0 ? 0 : 1;
    long beyond = (bits ^ Double.doubleToRawLongBits(lost)) >>> 63;
    return sum + Double.longBitsToDouble((bits - (inexact & beyond)) | inexact);
  }

  private static double upperHalf(double x) {
    double scaled = SPLITTER * x;
    return scaled - (scaled - x);
  }

  /** What the rounded sum of two numbers lacks (Knuth). */
  private static double roundingError(double x, double y, double sum) {
    double fromY = sum - x;
    return (x - (sum - fromY)) + (y - fromY);
  }

  private static boolean inHardware() {
    try {
      return !ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
          .getVMOption("UseFMA")
          .getValue()
          .equals("false");
    } catch (RuntimeException | LinkageError anotherJvm) {
      return true;
    }
  }
}
