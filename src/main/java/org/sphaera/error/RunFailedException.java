package org.sphaera.error;

import org.sphaera.api.Api;

/** Work that began on good input and could not end. The command line exits with status 1. */
@Api
public final class RunFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RunFailedException(String message) {
    super(message);
  }

  public RunFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
