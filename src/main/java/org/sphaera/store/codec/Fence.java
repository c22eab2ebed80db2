package org.sphaera.store.codec;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.sphaera.error.RunFailedException;
import org.sphaera.store.Locations;
import org.sphaera.store.claim.Lease;

/**
 * Keeps the jobs of an attempt that has ended from writing into the run directory. A cluster's job
 * outlives its driver, and by then the directory may belong to another attempt or another run.
 *
 * <p>On a file system, an attempt writes each file in its staging folder and renames it into place.
 * Only the driver makes that folder, and the next driver deletes it, after which no such rename can
 * succeed. The fence thus costs no extra operation.
 *
 * <p>On an object store, attempts write under different names (see {@link Manifest}). Only a file
 * that mends a committed generation takes an earlier attempt's name. It has the bytes that were
 * lost, and is written only while the attempt's {@link Lease} is there.
 *
 * @param root the run directory
 * @param attempt the attempt's random name
 */
public record Fence(String root, String attempt) {
  public static final String STAGING = ".attempt-";
  public static final String LEASES = "leases";
  public static final String ATTEMPT_PATTERN = "[0-9a-f]{12}";
  public static final String STAGING_PATTERN = "\\" + STAGING + ATTEMPT_PATTERN + "(\\.closed)?";

  private static final int ATTEMPT_BYTES = 6;
  private static final String ENTRY = "/" + STAGING;
  private static final String EXIT = "/..";
  private static final SecureRandom RANDOM = new SecureRandom();

  public static Fence create(Path root) {
    byte[] name = new byte[ATTEMPT_BYTES];
    RANDOM.nextBytes(name);
    return new Fence(root.toString(), HexFormat.of().formatHex(name));
  }

  /**
   * The address for writing a file of the run: its path, with a detour through the staging folder.
   * That is how the fence reaches code that is handed a path alone.
   */
  public String address(String path) {
    return root + ENTRY + attempt + EXIT + path.substring(root.length());
  }

  /** The fence in an address; null for a plain path. */
  static @Nullable Fence in(String address) {
    int entry = address.lastIndexOf(ENTRY);
    int exit = entry + ENTRY.length() + 2 * ATTEMPT_BYTES;
    return entry >= 0 && address.startsWith(EXIT, exit)
        ? new Fence(address.substring(0, entry), address.substring(entry + ENTRY.length(), exit))
        : null;
  }

  /** An address without its detour. */
  static String plain(String address) {
    Fence fence = in(address);
    return fence == null
        ? address
        : fence.root + address.substring(fence.address(fence.root).length());
  }

  /** What exists for as long as the attempt may write: its staging folder, or its lease. */
  public Path marker() {
    Path folder = Locations.path(root);
    return Locations.isRemote(folder)
        ? folder.resolve(LEASES).resolve(attempt)
        : folder.resolve(STAGING + attempt);
  }

  public boolean isOpen() {
    return !Files.notExists(marker());
  }

  public void requireOpen() {
    if (!isOpen()) {
      throw lost();
    }
  }

  public RunFailedException lost() {
    return new RunFailedException(
        "%s is no longer this command's: it was deleted, or another Sphaera took it over. Repeat the command once it is free"
            .formatted(root));
  }
}
