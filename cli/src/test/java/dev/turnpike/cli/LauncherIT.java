package dev.turnpike.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a copy of the checkout, with a stand-in for Maven that notes each build. */
@Timeout(240)
class LauncherIT {
  @TempDir Path home;

  @Test
  @EnabledIfEnvironmentVariable(named = "TURNPIKE_TEST_SLOW", matches = "true")
  void itBuildsOnFirstUseAndAfterAChangeFromAnyFolderAndThroughALink() throws Exception {
    Path checkout = home.resolve("my checkout");
    for (String file :
        List.of(
            "turnpike",
            "pom.xml",
            "cli/pom.xml",
            "cli/src/main/sh/jvm.options",
            "cli/src/main/sh/turnpike")) {
      Files.createDirectories(checkout.resolve(file).getParent());
      Files.copy(Processes.ROOT.resolve(file), checkout.resolve(file));
    }
    Path builds = home.resolve("builds");
    Path bin = Files.createDirectory(home.resolve("bin"));
    Files.writeString(
        bin.resolve("mvn"),
        "#!/bin/sh\necho built >>'"
            + builds
            + "'\nmkdir -p cli/target && cp -R '"
            + Processes.ROOT
            + "/cli/target/lib' cli/target/\n");
    assertThat(bin.resolve("mvn").toFile().setExecutable(true)).isTrue();
    Path link = Files.createSymbolicLink(bin.resolve("tp"), Path.of("../my checkout/turnpike"));
    Files.writeString(home.resolve("here.model"), "variable x in [1, 2]\nminimize x");
    List<String> command =
        List.of(
            "env",
            "PATH=" + bin + ":" + System.getenv("PATH"),
            link.toString(),
            "run",
            "here.model",
            "--json");

    try (Processes processes = new Processes(home)) {
      for (Processes.Running together :
          List.of(processes.launch(command), processes.launch(command))) {
        assertThat(together.finish().number("objective")).isEqualTo(1);
      }
      assertThat(processes.launch(command).finish().err()).doesNotContain("Building");
      assertThat(Files.readAllLines(builds)).hasSize(1);
      Files.setLastModifiedTime(
          checkout.resolve("cli/src/main/sh/turnpike"), FileTime.from(Instant.now()));
      assertThat(processes.launch(command).finish().err()).contains("Building");
      assertThat(Files.readAllLines(builds)).hasSize(2);
    }
  }
}
