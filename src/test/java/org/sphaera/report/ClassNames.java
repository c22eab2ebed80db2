package org.sphaera.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A careless renaming can put a class's name into the text of a page. */
public final class ClassNames {
  private ClassNames() {}

  /** The names of Sphaera's classes that a page holds, other than those that are plain words. */
  public static List<String> in(String page) throws IOException {
    Set<String> words = Set.copyOf(List.of(page.replaceAll("data:image[^\"]*", "").split("\\W+")));
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      return files
          .map(file -> file.getFileName().toString().replace(".java", ""))
          .filter(name -> name.matches("[A-Z][a-z]+[A-Z]\\w+") && words.contains(name))
          .toList();
    }
  }
}
