package org.sphaera.run;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.sphaera.store.Locations;
import org.sphaera.store.run.RunDirectory;

/** A stored run that can travel to a worker, which opens it when it first needs it. */
public final class RunHandle implements Serializable {
  private static final long serialVersionUID = 1;

  private final String root;
  private final int serial;
  private transient @Nullable StoredRun run;

  public RunHandle(StoredRun run) {
    this.run = run;
    root = run.workspace.store().root();
    serial = run.commit.getSerial();
  }

  public synchronized StoredRun get() {
    if (run == null) {
      RunDirectory directory = new RunDirectory(Locations.path(root));
      run = new StoredRun(directory, directory.read(serial));
    }
    return run;
  }
}
