package org.sphaera.pipeline.runner;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;
import org.slf4j.LoggerFactory;

/**
 * Tells one build of Sphaera from another, by the checksums of its classes. Jobs carry no jar, so a
 * worker with other code would compute something else without a sign.
 */
public final class Build {
  private static final String CLASS = "org/sphaera/.*(?<!package-info)\\.class";
  private static final String UNKNOWN = "unknown";

  /** The same for a jar and for the folder of classes that it was packed from. */
  public static final String ID = id();

  private Build() {}

  /** Whether a driver's build is this JVM's, as far as both can tell. */
  static boolean matches(String id) {
    return id.equals(ID) || id.equals(UNKNOWN) || ID.equals(UNKNOWN);
  }

  private static String id() {
    try {
      Path code = Path.of(Build.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      CRC32 crc = new CRC32();
      crc.update(
          (Files.isDirectory(code) ? inFolder(code) : inJar(code)).toString().getBytes(UTF_8));
      return HexFormat.of().toHexDigits((int) crc.getValue());
    } catch (IOException | URISyntaxException | RuntimeException nestedInAnotherArchive) {
      LoggerFactory.getLogger(Build.class).warn("Cannot read Sphaera's classes to compare builds");
      return UNKNOWN;
    }
  }

  private static Map<String, Long> inJar(Path jar) throws IOException {
    Map<String, Long> checksums = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      zip.stream()
          .filter(entry -> entry.getName().matches(CLASS))
          .forEach(entry -> checksums.put(entry.getName(), entry.getCrc()));
    }
    return checksums;
  }

  private static Map<String, Long> inFolder(Path folder) throws IOException {
    Map<String, Long> checksums = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList()) {
        String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
        if (name.matches(CLASS)) {
          CRC32 crc = new CRC32();
          crc.update(Files.readAllBytes(file));
          checksums.put(name, crc.getValue());
        }
      }
    }
    return checksums;
  }
}
