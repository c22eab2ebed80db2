package org.sphaera.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sphaera.table.write.Column;
import org.sphaera.table.write.RowWriter;
import org.sphaera.table.write.TableWriter;

/** bin/sphaera, laid out as in the archive, in the surroundings of cron jobs and containers. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class LauncherTest {
  private static final String TRANSITS = "sphaera transits --from 2015.0 --to 2015.5 ";
  private static final String HEADER = "source_id,time_utc,";

  /** The shell spells the accent, since this JVM may itself have no locale. */
  private static final String ACCENTED = "$'\\303\\251t\\303\\251'";

  @TempDir static Path home;

  private record Outcome(int status, String out, String err) {}

  @BeforeAll
  static void install() throws IOException {
    Files.createDirectories(home.resolve("bin"));
    for (String script : List.of("bin/sphaera", "bin/environment.sh")) {
      Files.copy(Path.of(script), home.resolve(script), StandardCopyOption.COPY_ATTRIBUTES);
    }
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toUri().toString())
                .collect(Collectors.joining(" ")));
    Path jar = Files.createDirectories(home.resolve("lib")).resolve("paths.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();

    Files.writeString(home.resolve("stars.csv"), "id,ra,dec\nA,150,20\n");
    Path fits = home.resolve("stars.fits");
    List<Column> columns =
        List.of(new Column("ra", Column.Type.DOUBLE), new Column("dec", Column.Type.DOUBLE));
    try (RowWriter<Object[]> rows = TableWriter.open(fits, columns, false)) {
      rows.accept(new Object[] {150, 20});
      rows.commit();
    }
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(home.resolve("stars.fits.gz")))) {
      Files.copy(fits, out);
    }
  }

  /** Runs a shell command in an environment that has nothing but the paths. */
  private static Outcome shell(String command) throws IOException, InterruptedException {
    ProcessBuilder shell = new ProcessBuilder("bash", "-c", command).directory(home.toFile());
    shell.environment().clear();
    shell.environment().put("PATH", home.resolve("bin") + ":" + System.getenv("PATH"));
    shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
    shell.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    Path out = home.resolve("out");
    Path err = home.resolve("err");
    int status = shell.redirectOutput(out.toFile()).redirectError(err.toFile()).start().waitFor();
    return new Outcome(status, Files.readString(out), Files.readString(err));
  }

  private static Outcome assertTable(String command) throws IOException, InterruptedException {
    Outcome outcome = shell(command);
    assertThat(outcome.status).as(outcome.err).isZero();
    assertThat(outcome.out).startsWith(HEADER);
    assertThat(outcome.out.lines())
        .hasSizeGreaterThan(1)
        .allMatch(line -> line.split(",").length == 8);
    return outcome;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "LC_ALL=C", "LANG=xx_XX.UTF-8"})
  void aPathWithAnAccentIsFoundWithoutALocale(String locale) throws Exception {
    assertTable(
        "cp stars.csv %s; %s %s --catalogue %1$s; s=$?; rm %1$s; exit $s"
            .formatted(ACCENTED, locale, TRANSITS));
  }

  @Test
  void aRunInAnAccentedFolderStaysThereAndItsOutputsArrive() throws Exception {
    Outcome outcome =
        shell(
            """
            set -e; export LC_ALL=C; trap 'rm -r "$OLDPWD/work"' EXIT
            mkdir -p work/%1$s; cd work/%1$s
            sphaera simulate case-a1 --scale 0.0002 --set mission.duration_years=0.5 --out run >/dev/null
            [ "$(ls ..)" = %1$s ] && echo one folder
            ln -s target.csv link.csv; sphaera export run --what observations --to link.csv
            [ -L link.csv ] && [ -s target.csv ] && echo through the link
            sphaera status run >/dev/full || echo full disk $?
            """
                .formatted(ACCENTED));
    assertThat(outcome.out.lines())
        .as(outcome.err)
        .containsExactly("one folder", "through the link", "full disk 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"})
  void aCollectorMayBeChosenOutside(String variable) throws Exception {
    assertTable(variable + "=-XX:+UseSerialGC " + TRANSITS + "--ra 150 --dec 20");
  }

  @Test
  void theJvmsWarningsGoToStandardError() throws Exception {
    // The JVM warns of a young generation that is larger than the heap.
    Outcome outcome =
        assertTable(
            "JAVA_OPTS='-XX:+UseSerialGC -Xmx64m -Xmn128m' " + TRANSITS + "--ra 150 --dec 20");
    assertThat(outcome.err).contains("[warning]");
  }

  @Test
  void aTemporaryFolderThatIsMissingOrFullIsNamed() throws Exception {
    String command = TRANSITS + "--catalogue stars.fits.gz";
    Outcome missing = shell("TMPDIR=$PWD/absent " + command);
    assertThat(missing.status).isEqualTo(1);
    assertThat(missing.err)
        .contains("temporary folder " + home.toRealPath().resolve("absent"))
        .doesNotContain("damaged");
    // No file may grow beyond 4 kB.
    Outcome full =
        shell(
            "mkdir 'a tmp'; ulimit -f 4; JAVA_OPTS=-XX:-UsePerfData TMPDIR=\"$PWD/a tmp\" "
                + command);
    assertThat(full.status).isEqualTo(1);
    assertThat(full.err).contains("a tmp").doesNotContain("damaged");
    assertThat(home.resolve("a tmp")).isEmptyDirectory();
  }

  @Test
  void sexagesimalOptionsAreReadAsInATable() throws Exception {
    StringWriter decimal = new StringWriter();
    String[] arguments = (TRANSITS + "--ra 150 --dec -0.5").replace("sphaera ", "").split(" ");
    Main.execute(new PrintWriter(decimal), new PrintWriter(new StringWriter()), arguments);
    assertThat(assertTable(TRANSITS + "--ra '10 00 00' --dec -00:30:00").out)
        .isEqualTo(decimal.toString());
  }

  @Test
  void aZipBeyondTheLimitsIsRefusedUnderASmallHeap() throws Exception {
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(home.resolve("large.zip")))) {
      zip.putNextEntry(new ZipEntry("zeros.csv"));
      for (int i = 0; i < 130; i++) {
        zip.write(new byte[1 << 20]);
      }
    }
    Outcome outcome = shell("JAVA_OPTS=-Xmx32m sphaera fit large.zip");
    assertThat(outcome.status).isEqualTo(2);
    assertThat(outcome.err).contains("unpacks to more than the limit");
  }

  @Test
  void aProcessorWithoutFmaGivesTheSameBitsAndTheJvmSaysNothing() throws Exception {
    Outcome outcome =
        shell(
            """
            set -e; ln -s bin/sphaera linked
            for fma in + -; do
              JAVA_OPTS="$JAVA_OPTS -XX:${fma}UseFMA" ./linked simulate case-a1 --scale 0.0002 --set mission.duration_years=0.5 --out fma$fma
            done
            diff -r fma+/data fma-/data; diff -r fma+/state fma-/state
            """);

    assertThat(outcome.status).as(outcome.err).isZero();
    assertThat(outcome.err).doesNotContain("WARNING");
  }
}
