package org.sphaera;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.GeneralCodingRules;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sphaera.cli.Main;
import org.sphaera.scenario.Scenario;
import org.sphaera.table.ReadOptions;

class ArchitectureTest {

  /** A package may use those before it only. */
  private static final List<String> LAYERS =
      List.of(
          "api",
          "error",
          "work",
          "file",
          "astrometry",
          "algebra",
          "scenario",
          "mission",
          "forecast",
          "effects",
          "simulation",
          "kernel",
          "statistics",
          "comparison",
          "weights",
          "scheme",
          "table",
          "input",
          "epoch",
          "store",
          "pipeline",
          "run",
          "export",
          "solve",
          "analysis",
          "ingest",
          "study",
          "driver",
          "beam",
          "report",
          "cli");

  /**
   * The API's types stay where the manual shows them. The rooms from {@code run} on use those of
   * {@code driver}, and the options for reading know the columns.
   */
  private static final DescribedPredicate<Dependency> OF_THE_API =
      DescribedPredicate.describe(
          "of the API",
          dependency ->
              (room(dependency.getTargetClass()).equals("driver")
                      && LAYERS.indexOf(room(dependency.getOriginClass())) >= LAYERS.indexOf("run"))
                  || dependency.getOriginClass().isEquivalentTo(ReadOptions.class));

  /**
   * Within a layer, too, a package may use those before it only. The empty name is the layer's own
   * package, and names in one pair of brackets are equals.
   */
  private static final Map<String, List<String>> SUBPACKAGES =
      Map.of(
          "table",
          List.of("format", "", "[avro|fits|text]", "votable", "parquet", "write", "read"),
          "input",
          List.of("column", "catalogue", "[epoch|mission]"),
          "mission",
          List.of("", "numeric", "orbit", "[scan|attitude]", "measure"),
          "kernel",
          List.of(
              "",
              "frame",
              "prior",
              "source",
              "attitude",
              "coarse",
              "calibration",
              "problem",
              "pass",
              "operator"),
          "file",
          List.of("", "remote"),
          "store",
          List.of("", "codec", "claim", "run"),
          "pipeline",
          List.of("task", "runner", "", "errors", "sample"),
          "ingest",
          List.of("sort", "epoch", ""),
          "report",
          List.of("draw", "compare", "[run|study]", ""));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  @Test
  void everyPackageIsALayer() {
    assertThat(CLASSES.stream().map(type -> type.getPackageName().split("\\.")[2]).distinct())
        .isSubsetOf(LAYERS);
  }

  @Test
  void importsPointUpTheListOnly() {
    assertThat(
            CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(OF_THE_API.negate())
                .filter(
                    use ->
                        LAYERS.indexOf(room(use.getTargetClass()))
                            > LAYERS.indexOf(room(use.getOriginClass())))
                .map(
                    use ->
                        use.getOriginClass().getSimpleName()
                            + " uses "
                            + use.getTargetClass().getName())
                .distinct())
        .isEmpty();
  }

  @Test
  void theScienceReadsNoFiles() {
    noClasses()
        .that()
        .resideInAnyPackage(
            Stream.of("mission", "simulation", "kernel", "weights", "scheme")
                .map(ArchitectureTest::inPackage)
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.nio.file..")
        .check(CLASSES);
  }

  /** Empty for a class from outside. */
  private static String room(JavaClass type) {
    return type.getPackageName().startsWith("org.sphaera.")
        ? type.getPackageName().split("\\.")[2]
        : "";
  }

  @Test
  void subpackagesKeepTheirOrder() {
    SUBPACKAGES.forEach(
        (layer, order) -> {
          for (int i = 0; i < order.size() - 1; i++) {
            String[] later =
                order.subList(i + 1, order.size()).stream()
                    .map(name -> room(layer, name))
                    .toArray(String[]::new);
            noClasses()
                .that()
                .resideInAPackage(room(layer, order.get(i)))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(later)
                .check(CLASSES);
          }
        });
  }

  @Test
  void noPackagesFormACircle() {
    SlicesRuleDefinition.slices()
        .matching("org.sphaera.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(),
            JavaClass.Predicates.resideInAPackage("org.sphaera.driver"))
        .ignoreDependency(
            JavaClass.Predicates.equivalentTo(ReadOptions.class), DescribedPredicate.alwaysTrue())
        .check(CLASSES);
  }

  @Test
  void everyPackageSaysWhatLivesThere() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      assertThat(files.filter(Files::isRegularFile).map(Path::getParent).distinct())
          .isNotEmpty()
          .allSatisfy(
              folder -> assertThat(folder.resolve("package-info.java")).content().contains("/**"));
    }
  }

  @Test
  void whatAPackageLinksToIsThere() throws IOException {
    List<String> links = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(one -> one.endsWith("package-info.java")).toList()) {
        Pattern.compile("org\\.sphaera[a-z.]*\\.[A-Z]\\w*")
            .matcher(Files.readString(file))
            .results()
            .forEach(link -> links.add(link.group()));
      }
    }
    assertThat(links).isNotEmpty().filteredOn(link -> !CLASSES.contain(link)).isEmpty();
  }

  @Test
  void kernelsAndTasksKnowTheProblemAndNotTheScenario() {
    noClasses()
        .that()
        .resideInAnyPackage(
            inPackage("kernel"),
            inPackage("pipeline.task"),
            inPackage("weights"),
            inPackage("statistics"))
        .and()
        .haveNameNotMatching(".*\\.(Problem|Priors|Job|Workspaces?)")
        .should()
        .dependOnClassesThat()
        .areAssignableTo(Scenario.class)
        .check(CLASSES);
  }

  @Test
  void tasksAreFreeOfBeam() {
    noClasses()
        .that()
        .resideInAPackage(inPackage("pipeline.task"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.beam..", "org.apache.flink..")
        .check(CLASSES);
  }

  @Test
  void onlyPipelinesAndTheStoreKnowBeam() {
    noClasses()
        .that()
        .resideOutsideOfPackages(inPackage("pipeline"), inPackage("file.remote"), inPackage("beam"))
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

  private static String room(String layer, String name) {
    return "org.sphaera." + layer + (name.isEmpty() ? "" : "." + name);
  }

  private static String inPackage(String layer) {
    return "org.sphaera." + layer + "..";
  }

  /** Math's own may differ between JDKs in the last bit, and its fma may take microseconds. */
  @Test
  void resultsUseNoFunctionThatDependsOnTheMachine() {
    noClasses()
        .that()
        .resideOutsideOfPackages(inPackage("report"))
        .and()
        .doNotHaveSimpleName("Fma")
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "of Math that is not exact",
                (JavaMethodCall call) ->
                    call.getTargetOwner().isEquivalentTo(Math.class)
                        && call.getName()
                            .matches(
                                "a?(sin|cos|tan)h?2?|exp(m1)?|log(10|1p)?|pow|cbrt|hypot|fma")))
        .check(CLASSES);
  }
}
