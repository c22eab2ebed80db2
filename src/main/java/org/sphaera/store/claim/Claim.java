package org.sphaera.store.claim;

import java.nio.file.Path;
import org.sphaera.error.BadInputException;
import org.sphaera.store.codec.Fence;

/** One attempt's exclusive hold on a run directory. */
public sealed interface Claim extends AutoCloseable permits FolderLock, Lease {
  Fence fence();

  /** Throws unless the directory is still this attempt's. */
  void require();

  /** Gives the directory up. */
  @Override
  void close();

  static BadInputException taken(Path root) {
    return new BadInputException(
        "another Sphaera is at work in %s; wait for it, or stop it and repeat this command"
            .formatted(root));
  }

  static BadInputException cannotWrite(Path root, Exception cause) {
    return new BadInputException(
        "cannot write in %s (%s); choose a folder that you may write to, on a disk with room"
            .formatted(root, cause),
        cause);
  }
}
