package org.sphaera.table.format;

import java.io.Serial;

/**
 * A file is sound, as far as can be told, but holds no table of the wanted kind. In a zip that is
 * worth a note; otherwise it reaches the caller as bad input.
 */
public final class NoTableException extends RuntimeException {
  @Serial private static final long serialVersionUID = 1;

  public NoTableException(String message) {
    super(message);
  }
}
