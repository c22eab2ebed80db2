package org.sphaera.driver;

import org.sphaera.analysis.Survey;
import org.sphaera.run.StoredRun;

/** What Sphaera's own reports and studies take from a {@link Run}, and the API does not show. */
public final class Inside {
  private Inside() {}

  public static StoredRun stored(Run run) {
    return run.stored;
  }

  public static Survey survey(Run run) {
    return run.survey();
  }
}
