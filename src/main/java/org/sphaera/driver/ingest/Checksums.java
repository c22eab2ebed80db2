package org.sphaera.driver.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.sphaera.error.BadInputException;
import org.sphaera.store.avro.Input;

/** SHA-256 of what a run was made from. */
public final class Checksums {
  private Checksums() {}

  public static String ofText(String text) {
    return HexFormat.of().formatHex(digest().digest(text.getBytes(UTF_8)));
  }

  /** The record of an input file; refuses one that cannot be read. */
  static Input input(String role, Path file) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(
          "the %s file %s %s; check its name"
              .formatted(
                  role, file, Files.exists(file) ? "is not a regular file" : "does not exist"));
    }
    MessageDigest digest = digest();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] buffer = new byte[1 << 16];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        digest.update(buffer, 0, count);
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read %s (%s); check its permissions".formatted(file, e), e);
    }
    return new Input(
        role,
        file.toAbsolutePath().normalize().toString(),
        HexFormat.of().formatHex(digest.digest()));
  }

  /** The inputs' roles and contents as one text, wherever the files lie. */
  public static String describe(List<Input> inputs) {
    return inputs.stream()
        .map(input -> input.getRole() + input.getSha256())
        .collect(Collectors.joining());
  }

  private static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
