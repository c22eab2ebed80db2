package org.sphaera.table.format;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Keeps STIL off the console: it logs remarks on harmless departures from the standards. */
public final class Stil {
  /** Held here because java.util.logging forgets the level of a logger that nobody holds. */
  private static final Logger LOG = Logger.getLogger("uk.ac.starlink");

  private Stil() {}

  /** Turns the log off, unless the application has chosen a level. */
  public static void silence() {
    if (LOG.getLevel() == null) {
      LOG.setLevel(Level.OFF);
    }
  }
}
