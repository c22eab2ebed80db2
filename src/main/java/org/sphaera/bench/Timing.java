package org.sphaera.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.sphaera.driver.Listener;
import org.sphaera.scheme.Iteration;

/** Times one solution, and each of its passes. */
public final class Timing implements Listener {
  /** {@code cpuSeconds} is the whole process's, so it includes the collector and the compiler. */
  record Pass(Iteration iteration, double seconds, double cpuSeconds) {}

  final List<Pass> passes = new ArrayList<>();
  private final long began = System.nanoTime();
  private double cpuBefore = cpuSeconds();
  private double seconds;

  static double cpuSeconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }

  @Override
  public void iteration(Iteration iteration, double wallSeconds) {
    double now = cpuSeconds();
    passes.add(new Pass(iteration, wallSeconds, now - cpuBefore));
    cpuBefore = now;
  }

  void stop() {
    seconds = (System.nanoTime() - began) / 1e9;
  }

  /** From opening the run to the written catalogue. */
  public double seconds() {
    return seconds;
  }

  /** The passes alone. */
  public double passSeconds() {
    return passes.stream().mapToDouble(Pass::seconds).sum();
  }

  public int passes() {
    return passes.size();
  }

  public long exactPasses() {
    return passes.stream().filter(pass -> pass.iteration.exact()).count();
  }

  /** The median CPU time of the exact or the cheap passes. */
  double medianCpuSeconds(boolean exact) {
    double[] times =
        passes.stream()
            .filter(pass -> pass.iteration.exact() == exact)
            .mapToDouble(Pass::cpuSeconds)
            .sorted()
            .toArray();
    return times[times.length / 2];
  }
}
