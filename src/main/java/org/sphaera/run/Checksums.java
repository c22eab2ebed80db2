package org.sphaera.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.sphaera.error.BadInputException;
import org.sphaera.file.FileFailures;
import org.sphaera.file.Sha256;
import org.sphaera.store.avro.Input;
import org.sphaera.table.read.TableFiles;
import org.sphaera.work.Threads;

/**
 * SHA-256 of what a run was made from. One hash can use one processor only, so a file of more than
 * 256 MiB is hashed in blocks of 64 MiB at once. Its checksum is {@code blocks:} and the SHA-256 of
 * the blocks' digests, in order.
 */
public final class Checksums {
  private static final long LARGEST_UNSPLIT = 256L << 20;
  private static final long BLOCK_BYTES = 64L << 20;
  private static final String IN_BLOCKS = "blocks:";

  private Checksums() {}

  /** The record of an input file, or of a folder of tables; refuses one that cannot be read. */
  public static Input input(String role, Path file) {
    if (Files.isDirectory(file)) {
      return new Input(
          role,
          file.toAbsolutePath().normalize().toString(),
          Sha256.of(
              TableFiles.of(file).stream().map(Checksums::checksum).collect(Collectors.joining())));
    } else if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          "the %s file %s %s; check its name"
              .formatted(
                  role, file, Files.exists(file) ? "is not a regular file" : "does not exist"));
    }
    return new Input(role, file.toAbsolutePath().normalize().toString(), checksum(file));
  }

  public static long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException e) {
      throw FileFailures.cannotRead(file, e);
    }
  }

  /** The inputs' roles and contents as one text, wherever the files lie. */
  public static String describe(List<Input> inputs) {
    return inputs.stream()
        .map(input -> input.getRole() + input.getSha256())
        .collect(Collectors.joining());
  }

  private static String checksum(Path file) {
    long size = size(file);
    if (size <= LARGEST_UNSPLIT) {
      return Sha256.of(file);
    }
    MessageDigest ofBlocks = Sha256.digest();
    Threads.map(
        Math.toIntExact((size + BLOCK_BYTES - 1) / BLOCK_BYTES),
        block -> digest(file, block * BLOCK_BYTES, BLOCK_BYTES),
        ofBlocks::update);
    return IN_BLOCKS + HexFormat.of().formatHex(ofBlocks.digest());
  }

  private static byte[] digest(Path file, long from, long length) {
    MessageDigest digest = Sha256.digest();
    try (SeekableByteChannel in = Files.newByteChannel(file)) {
      in.position(from);
      ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
      for (long left = length;
          left > 0
              && in.read(buffer.clear().limit((int) Math.min(left, buffer.capacity()))) >= 0; ) {
        left -= buffer.position();
        digest.update(buffer.flip());
      }
    } catch (IOException e) {
      throw FileFailures.cannotRead(file, e);
    }
    return digest.digest();
  }
}
