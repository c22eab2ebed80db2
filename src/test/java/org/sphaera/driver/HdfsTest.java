package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.TinyRuns;
import org.sphaera.scenario.Keys;
import org.sphaera.scenario.Scenario;
import org.sphaera.scenario.ScenarioFiles;

@Tag("slow")
class HdfsTest {
  @Test
  void aRunOnHdfsHasTheBitsOfOneOnADisk(@TempDir Path folder) throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("tiny.toml"),
            ScenarioFiles.toToml(TinyRuns.PACKED.with(Keys.TOLERANCE, 1.0)));
    Run local = TinyRuns.quick().run(Scenario.load(scenario.toString()), folder.resolve("local"));
    Path fetched = folder.resolve("fetched.csv");

    try (Servers servers = new Servers(folder)) {
      String run = servers.startHdfs() + "/run";
      servers.run("run", "bin/sphaera", "run", scenario.toString(), "--out", run);
      servers.run(
          "export",
          "bin/sphaera",
          "export",
          run,
          "--what",
          "catalogue",
          "--to",
          fetched.toString());
    }

    assertThat(fetched).hasSameBinaryContentAs(local.directory().resolve("catalogue.csv"));
  }
}
