package org.sphaera.error;

import org.sphaera.api.Api;

/** A file, key or option that cannot be used. The command line exits with status 2. */
@Api
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
