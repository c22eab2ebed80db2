package org.sphaera.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sphaera.run.StoredRun;

/** Chooses the passes at which truncation errors are mapped. */
public final class Snapshots {
  private static final int MOST = 4;
  private static final double LATEST = 0.85;

  private Snapshots() {}

  /** A few passes, rising, spread over the shortest of the runs that have any to show. */
  public static List<Integer> choose(List<StoredRun> runs) {
    List<Integer> all =
        runs.stream()
            .map(Snapshots::usable)
            .filter(passes -> !passes.isEmpty())
            .min(Comparator.comparing(List::size))
            .orElse(List.of());
    return all.size() <= MOST
        ? all
        : IntStream.rangeClosed(1, MOST).mapToObj(i -> all.get(i * all.size() / MOST - 1)).toList();
  }

  /** A run's own snapshot for a chosen pass: CG keeps its parallaxes a pass before SI does. */
  public static Optional<Integer> near(StoredRun run, int chosen) {
    return usable(run).stream()
        .filter(pass -> Math.abs(pass - chosen) <= 1)
        .min(Comparator.comparing(pass -> Math.abs(pass - chosen)));
  }

  /** Near the end, the distance from the final pass would understate the truncation error. */
  private static List<Integer> usable(StoredRun run) {
    double end = run.hasCatalogue() ? LATEST * run.passes().size() : 0;
    return run.snapshotPasses().stream().filter(pass -> pass < end).toList();
  }
}
