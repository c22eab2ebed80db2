package org.sphaera.store;

import java.util.List;

/** The names of the places in a run directory. */
public final class Places {
  /** Holds what pipelines hand to each other between two commits, such as unsorted input. */
  public static final String SCRATCH = "scratch";

  /**
   * Holds converted input under the hashes of its content. Such a file is the same whoever writes
   * it, so all attempts share it, and it outlives an import that failed.
   */
  public static final String IMPORT = "import";

  public static final String LOCK = "lock";

  public static final String COMMITS = "commits";

  /** The folders whose files no commit names. */
  public static final List<String> TRANSIENT = List.of(SCRATCH, "tallies");

  /** The other folders that workers write into. */
  public static final List<String> KEPT =
      List.of(
          "data", "state", "weights", "normals", "transits", "anchor", "inspection", "snapshots");

  private Places() {}
}
