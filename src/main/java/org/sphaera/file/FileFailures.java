package org.sphaera.file;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.sphaera.error.BadInputException;
import org.sphaera.error.RunFailedException;

/** What the user is told of a file that cannot be read or written. */
public final class FileFailures {
  private FileFailures() {}

  /** For a file that the user has named. */
  public static BadInputException cannotRead(Path file, IOException cause) {
    return new BadInputException(
        "cannot read %s (%s); check its name and permissions".formatted(file, reason(cause)),
        cause);
  }

  /** For a file, or for a stream with a name. */
  public static RunFailedException cannotWrite(Object target, IOException cause) {
    return new RunFailedException(
        "cannot write %s (%s); make room or allow writing there, then repeat the command"
            .formatted(target, reason(cause)),
        cause);
  }

  /** For some failures the JDK's message is the path alone. */
  public static String reason(IOException e) {
    if (e instanceof AccessDeniedException) {
      return "permission denied for " + e.getMessage();
    }
    return e instanceof NoSuchFileException
        ? e.getMessage() + " does not exist"
        : String.valueOf(e.getMessage());
  }
}
