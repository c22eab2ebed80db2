package org.sphaera.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.driver.Export;
import org.sphaera.driver.Run;
import org.sphaera.driver.Summary;
import org.sphaera.effects.PluginJar;
import org.sphaera.error.BadInputException;
import org.sphaera.report.Report;

/** The programs in {@code examples/}, each command in a JVM of its own. */
@Tag("slow")
class ExamplesTest {
  @TempDir Path folder;

  private record Ended(int status, String output) {}

  private static Ended run(Object... words) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.of(words).map(String::valueOf).toList())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Ended(process.waitFor(), output);
  }

  @Test
  void pythonFindsTheInjectedSlopeInTheResiduals() throws IOException, InterruptedException {
    Path python = Path.of("/usr/bin/python3");
    Assumptions.assumeTrue(
        Files.exists(python) && run(python, "-c", "import astropy").status == 0,
        "astropy is not installed");
    Ended ended = run(python, "examples/residuals.py", folder.resolve("run"));

    assertThat(ended.status).as(ended.output).isZero();
    assertThat(Double.parseDouble(ended.output.substring(ended.output.lastIndexOf(':') + 1)))
        .isBetween(0.2, 0.35);
  }

  @Test
  void aPlugInIsRecoveredAndItsRunIsReadWithoutIt() throws IOException, InterruptedException {
    Path jar = folder.resolve("memory.jar");
    Path classes = folder.resolve("classes");
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-proc:none",
                    "-cp",
                    "target/classes",
                    "-d",
                    classes.toString(),
                    "examples/plug-in/src/main/java/example/Memory.java"))
        .isZero();
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "cf",
                    jar.toString(),
                    "-C",
                    classes.toString(),
                    ".",
                    "-C",
                    "examples/plug-in/src/main/resources",
                    "."))
        .isZero();
    Path out = folder.resolve("run");

    Ended solved =
        run(
            "bin/sphaera",
            "run",
            "case-a1",
            "--scale",
            "0.0005",
            "--set",
            "effects.memory.inject=[0.4]",
            "--plugin",
            jar,
            "--out",
            out);
    assertThat(solved.status).as(solved.output).isZero();
    Summary.Global memory = Run.open(out).summary().globals().get("memory");
    assertThat(memory.value()).isCloseTo(0.4, within(4 * memory.error()));
    assertThat(memory.error()).isLessThan(0.01);

    Run.open(out).export(Export.CATALOGUE, folder.resolve("catalogue.fits"));
    assertThat(Report.write(Run.open(out))).content().contains("memory");
    assertThatThrownBy(() -> TinyRuns.quick().solve(out, s -> s))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--plugin");
    assertThat(new PluginJar("memory", folder.resolve("elsewhere.jar").toString(), "0").adopt())
        .isFalse();
  }
}
