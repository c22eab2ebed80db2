package org.sphaera;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** A package may use those before it only. */
  private static final List<String> LAYERS =
      List.of(
          "error",
          "file",
          "astrometry",
          "table",
          "scenario",
          "mission",
          "forecast",
          "effects",
          "simulation",
          "kernel",
          "statistics",
          "weights",
          "scheme",
          "store",
          "pipeline",
          "driver",
          "report",
          "bench",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.sphaera");

  @Test
  void everyPackageIsALayer() {
    assertThat(CLASSES.stream().map(type -> type.getPackageName().split("\\.")[2]).distinct())
        .containsExactlyInAnyOrderElementsOf(LAYERS);
  }

  @Test
  void importsPointUpTheListOnly() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      String[] later =
          LAYERS.subList(i + 1, LAYERS.size()).stream()
              .map(ArchitectureTest::inPackage)
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage(inPackage(LAYERS.get(i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(CLASSES);
    }
  }

  @Test
  void onlyPipelinesAndTheStoreKnowBeam() {
    noClasses()
        .that()
        .resideOutsideOfPackages(inPackage("pipeline"), inPackage("store"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.beam..", "org.apache.flink..")
        .check(CLASSES);
  }

  @Test
  void onlyTheCommandLinePrints() {
    noClasses()
        .that()
        .resideOutsideOfPackage(inPackage("cli"))
        .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
        .check(CLASSES);
  }

  private static String inPackage(String layer) {
    return "org.sphaera." + layer + "..";
  }
}
