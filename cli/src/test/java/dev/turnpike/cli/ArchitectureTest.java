package dev.turnpike.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import java.io.RandomAccessFile;
import java.security.SecureRandom;
import java.time.LocalDate;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.Timer;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
  private static final JavaClasses LIBRARY =
      CLASSES.that(resideInAnyPackage("dev.turnpike.model..", "dev.turnpike.solver.."));

  /** The members of {@link Math} whose results are specified exactly. All others are forbidden. */
  private static final Pattern EXACT_MATH =
      Pattern.compile(
          "abs|min|max|signum|copySign|ceil|floor|rint|round|sqrt|fma|scalb|getExponent|ulp"
              + "|next(Up|Down|After)|floor(Div|Mod)|IEEEremainder|multiply(Full|High)|\\w+Exact");

  private static final ArchRule SAME_BITS =
      noClasses()
          .should()
          .accessTargetWhere(member(Math.class, EXACT_MATH.asMatchPredicate().negate()))
          .orShould()
          .accessTargetWhere(member(StrictMath.class, "random"::equals));

  private static final ArchRule NO_ENVIRONMENT =
      noClasses()
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              "io.grpc..",
              "java.net..",
              "java.nio.file..",
              "java.nio.channels..",
              "java.util.concurrent..")
          .orShould()
          .dependOnClassesThat()
          .belongToAnyOf(
              Thread.class,
              ProcessBuilder.class,
              Random.class,
              SplittableRandom.class,
              SecureRandom.class,
              Date.class,
              Calendar.class,
              Timer.class,
              RandomAccessFile.class)
          .orShould()
          .dependOnClassesThat()
          .haveNameMatching(
              "java\\.io\\.File\\w*|java\\.time\\.(?!LocalDate$|DateTimeException$).*")
          .orShould()
          .accessTargetWhere(member(LocalDate.class, "now"::equals))
          .orShould()
          .accessTargetWhere(member(Runtime.class, name -> !name.matches("getRuntime|maxMemory")))
          .orShould()
          .accessTargetWhere(member(System.class, name -> !name.equals("arraycopy")))
          .orShould()
          .accessTargetWhere(
              DescribedPredicate.describe(
                  "a parallel operation of the JDK",
                  access ->
                      access.getTargetOwner().getPackageName().startsWith("java.")
                          && access.getName().matches("parallel(Stream|Sort|SetAll|Prefix)?")));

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
    NO_ENVIRONMENT.check(LIBRARY);
  }

  @Test
  void theLibraryAvoidsFunctionsWhoseBitsVaryBetweenMachines() {
    SAME_BITS.check(LIBRARY);
  }

  @Test
  void theRulesSeeReferencesAsWellAsCalls() {
    JavaClasses faulty = new ClassFileImporter().importClasses(Faulty.class);
    assertThatThrownBy(() -> SAME_BITS.check(faulty))
        .hasMessageContainingAll("Math.exp(", "Math.sinh(", "StrictMath.random(")
        .hasMessageNotContaining("Math.sqrt(");
    assertThatThrownBy(() -> NO_ENVIRONMENT.check(faulty))
        .hasMessageContainingAll(
            "System.nanoTime(",
            "System.getenv(",
            "Thread.currentThread(",
            "SplittableRandom.<init>(",
            "IntStream.parallel(");
  }

  /** Breaks the library's rules in each way that they must notice. */
  record Faulty() {
    List<DoubleSupplier> numbers() {
      return List.of(() -> Math.sinh(1), StrictMath::random, System::nanoTime);
    }

    List<DoubleUnaryOperator> functions() {
      return List.of(Math::exp, Math::sqrt);
    }

    List<Supplier<?>> objects() {
      return List.of(
          System::getenv,
          Thread::currentThread,
          SplittableRandom::new,
          IntStream.empty()::parallel);
    }
  }

  /** Matches calls and method references alike. */
  private static DescribedPredicate<JavaAccess<?>> member(Class<?> owner, Predicate<String> name) {
    return DescribedPredicate.describe(
        "a forbidden member of " + owner.getSimpleName(),
        access -> access.getTargetOwner().isEquivalentTo(owner) && name.test(access.getName()));
  }
}
