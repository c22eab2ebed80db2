package org.sphaera.store;

/** A state file that is missing, truncated or altered. */
public final class DamagedFileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DamagedFileException(String message) {
    super(message);
  }

  public DamagedFileException(String path, String fault) {
    super(path + " " + fault);
  }
}
