package dev.turnpike.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.File;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/v1/"))
          .importPackages("dev.turnpike");
  private static final String[] LIBRARY = {"dev.turnpike.model..", "dev.turnpike.solver.."};

  @ParameterizedTest
  @CsvSource({
    "model, solver v1 common master worker cli",
    "solver, v1 common master worker cli",
    "common, master worker cli",
    "master, worker cli",
    "worker, master cli"
  })
  void importsPointDown(String module, String forbidden) {
    String[] packages =
        Stream.of(forbidden.split(" "))
            .map(name -> "dev.turnpike." + name + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("dev.turnpike." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages)
        .check(CLASSES);
  }

  @Test
  void thePackagesWithinAModuleHaveNoCycles() {
    for (String module : List.of("model", "solver", "common", "master", "cli")) {
      slices()
          .matching("dev.turnpike." + module + ".(*)..")
          .should()
          .beFreeOfCycles()
          .check(CLASSES);
    }
  }

  @Test
  void theLibraryKnowsNoNetworkThreadClockOrDisk() {
    noClasses()
        .that()
        .resideInAnyPackage(LIBRARY)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.grpc..", "java.net..", "java.nio.file..", "java.time..", "java.util.concurrent..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class, Random.class, File.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CLASSES);
  }

  @Test
  void theLibraryAvoidsFunctionsWhoseBitsVaryBetweenMachines() {
    Set<String> varying =
        Set.of(
            "exp", "expm1", "log", "log10", "log1p", "pow", "sin", "cos", "tan", "tanh", "atan",
            "atan2", "cbrt", "hypot", "random");
    assertThat(
            CLASSES.stream()
                .filter(each -> each.getPackageName().matches("dev.turnpike.(model|solver).*"))
                .flatMap(each -> each.getMethodCallsFromSelf().stream()))
        .isNotEmpty()
        .noneMatch(
            call ->
                call.getTargetOwner().isEquivalentTo(Math.class)
                    && varying.contains(call.getName()));
  }
}
