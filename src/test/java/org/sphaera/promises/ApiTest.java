package org.sphaera.promises;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sphaera.api.Api;

/** Where the Java API ends, and that what has been released of it stays. It needs no history. */
class ApiTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws IOException {
    List<String> released = lines("config/api/signatures.txt");
    List<String> current =
        released.stream()
            .map(line -> line.substring(0, line.indexOf(' ')))
            .distinct()
            .flatMap(type -> ApiSignatures.of(type).stream())
            .toList();
    assertThat(released).hasSizeGreaterThan(500);
    assertThat(released.stream().filter(line -> !current.contains(line)))
        .as("released signatures that are gone")
        .isEmpty();
    assertThat(current.stream().filter(line -> !released.contains(line)))
        .as("new abstract methods, which would break users' own implementations")
        .noneMatch(line -> line.contains(" has abstract "));
  }

  @Test
  void theListedTypesMentionNoOthers() throws IOException {
    List<String> listed = listedTypes();
    assertThat(
            ApiSignatures.closure(listed).stream()
                .filter(type -> !listed.contains(type))
                .filter(type -> !listed.contains(type.replaceFirst("\\$.*", ""))))
        .as(
            "types in the API's signatures that config/api.txt lacks: list them, or hide the member")
        .isEmpty();
  }

  @Test
  void theListedTypesBearTheMark() throws IOException, ClassNotFoundException {
    for (String type : listedTypes()) {
      assertThat(Class.forName(type).isAnnotationPresent(Api.class)).as(type).isTrue();
    }
  }

  @Test
  void theyAreAllPublic() throws IOException {
    Set<String> types = ApiSignatures.closure(listedTypes());
    assertThat(types.stream().flatMap(type -> ApiSignatures.of(type).stream()))
        .noneMatch(line -> line.contains(" is a hidden "));
  }

  @Test
  void theTypesThatTheManualNamesAreListed() throws IOException {
    Stream<String> named =
        Pattern.compile("(?<=`)[a-z]+\\.[A-Z]\\w+(?=`)")
            .matcher(Files.readString(Path.of("docs/api.md")))
            .results()
            .map(MatchResult::group);
    assertThat(named.map(type -> "org.sphaera." + type)).isNotEmpty().isSubsetOf(listedTypes());
  }

  /** By their binary names, in which a nested type follows a dollar sign. */
  private static List<String> listedTypes() throws IOException {
    return lines("config/api.txt").stream()
        .map(name -> name.replaceAll("(\\.[A-Z]\\w*)\\.", "$1\\$"))
        .toList();
  }

  private static List<String> lines(String file) throws IOException {
    return Files.readAllLines(Path.of(file)).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }
}
