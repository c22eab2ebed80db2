package org.sphaera.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.sphaera.driver.Listener;
import org.sphaera.pipeline.WeightUpdate;
import org.sphaera.scheme.Iteration;

/** Adds up the wall time of a run's pipelines, by the kind of their work. */
final class StageTimes implements Listener {
  private final Map<String, Total> totals = new LinkedHashMap<>();
  private String lastTitle = "";
  private double lastSeconds;
  private boolean reweighted;

  /** So many pipelines of one kind took so many seconds. */
  public record Total(String title, int count, double seconds) {}

  /** In the order in which each kind first ran. */
  public List<Total> totals() {
    book(lastTitle);
    return List.copyOf(totals.values());
  }

  @Override
  public Stage stage(String title, int total, IntSupplier done) {
    reweighted = lastTitle.equals(WeightUpdate.TITLE);
    book(lastTitle);
    long began = System.nanoTime();
    return () -> {
      lastTitle = title;
      lastSeconds = (System.nanoTime() - began) / 1e9;
    };
  }

  /** What kind a pass was is known only when it has been committed. */
  @Override
  public void iteration(Iteration iteration, double seconds) {
    String kind = iteration.exact() ? "Exact pass" : "Cheap pass";
    book(reweighted ? kind + " with new weights" : iteration.exact() ? "Other exact pass" : kind);
  }

  private void book(String title) {
    if (!lastTitle.isEmpty()) {
      totals.merge(
          title,
          new Total(title, 1, lastSeconds),
          (a, b) -> new Total(title, a.count + b.count, a.seconds + b.seconds));
      lastTitle = "";
    }
  }
}
