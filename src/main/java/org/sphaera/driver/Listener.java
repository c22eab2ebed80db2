package org.sphaera.driver;

import java.util.function.IntSupplier;
import org.sphaera.api.Api;
import org.sphaera.scheme.Iteration;

/** Hears how a run is getting on. The library itself never prints. */
@Api
public interface Listener {
  /** Ignores everything. */
  Listener SILENT = new Listener() {};

  /** A stage that is under way. */
  @FunctionalInterface
  interface Stage {
    void close();
  }

  /**
   * A stage begins, whose total is 0 if it is unknown; {@code done} may be asked from any thread
   * until the result is closed.
   */
  default Stage stage(String title, int total, IntSupplier done) {
    return () -> {};
  }

  /** A pass has been committed. */
  default void iteration(Iteration iteration, double seconds) {}

  /** A sentence that the user should see. */
  default void note(String text) {}
}
