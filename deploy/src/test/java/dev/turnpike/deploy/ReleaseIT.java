package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The two ways to get Turnpike, each as an ordinary user, in a folder with a space in its name. */
@Timeout(400)
class ReleaseIT {
  private static final boolean ROOT_USER = System.getProperty("user.name").equals("root");

  @TempDir Path temporary;

  private Shell shell() throws IOException {
    assertThat(
            temporary.toFile().setExecutable(true, false)
                && temporary.toFile().setReadable(true, false))
        .isTrue();
    return new Shell(Files.createDirectory(temporary.resolve("my work")));
  }

  private static List<String> asOrdinaryUser(Shell shell) {
    if (!ROOT_USER) {
      return List.of();
    }
    shell.run(
        "find",
        ".",
        "-path",
        "./.m2/repository/*",
        "-type",
        "f",
        "-prune",
        "-o",
        "-exec",
        "chown",
        "-h",
        "65534:65534",
        "{}",
        "+");
    return List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups");
  }

  @Test
  void theArchiveSolvesTheMainJob() throws IOException {
    try (Shell shell = shell()) {
      Path turnpike = shell.unpackRelease();
      List<String> user = asOrdinaryUser(shell);
      shell.environment.remove("TURNPIKE_CACHE");
      shell.run(user, turnpike, "--prepare");
      assertThat(shell.run(user, turnpike, "--version"))
          .isEqualTo("turnpike " + System.getProperty("turnpike.version") + "\n");
      shell.environment.put("TURNPIKE_JAVA_OPTS", "-Xmx256m");
      assertThat(shell.run(user, turnpike, "run", "dice-1994")).contains(Shell.OPTIMUM);
      assertThat(turnpike.resolveSibling("../completion/turnpike.bash"))
          .content()
          .contains("complete -F", "--evaluations");
    }
  }

  /** Java 17 archives no class from a jar whose path has a space. */
  @Test
  void theArchiveSharesItsClasses() {
    try (Shell shell = new Shell(temporary)) {
      Path turnpike = shell.unpackRelease();
      shell.environment.remove("TURNPIKE_CACHE");
      Path cache = temporary.resolve(".cache/turnpike");
      shell.run(
          "sh",
          "-c",
          "mkdir -p $0 && cd $0 && touch classes-1.jsa classes-2.jsa classes-3.jsa classes-4.jsa",
          cache);
      shell.run(turnpike, "--prepare");
      String archives = shell.run("ls", cache);
      assertThat(archives.lines()).hasSize(4);
      // The same files under new inodes, as on another node.
      Path lib = turnpike.resolveSibling("../lib");
      shell.run("sh", "-c", "cp -a $0 $0.new && rm -r $0 && mv $0.new $0", lib);
      shell.run(turnpike, "--prepare");
      assertThat(shell.run("ls", cache)).isEqualTo(archives);
      shell.environment.put("TURNPIKE_JAVA_OPTS", "-Xlog:class+load:file=classes.txt");
      shell.run(turnpike, "run", "dice-1994", "--evaluations=1000");
      assertThat(
              Shell.read(temporary.resolve("classes.txt"))
                  .lines()
                  .filter(line -> line.contains("kernel.Machine ")))
          .singleElement()
          .asString()
          .contains("shared objects file");
    }
  }

  @Test
  @NeedsServices
  void aFreshCloneBuildsItselfAndSolvesTheMainJob() throws IOException {
    try (Shell shell = shell()) {
      shell.run("git", "clone", "-q", "file://" + Shell.ROOT, "the clone");
      Path maven = Files.createDirectory(shell.folder.resolve(".m2"));
      Files.writeString(
          maven.resolve("settings.xml"), "<settings><offline>true</offline></settings>");
      shell.run(
          "sh",
          "-c",
          "cp -al \"$0\" .m2/ || cp -an \"$0\" .m2/",
          System.getProperty("maven.repository"));
      // Maven's start script splits its options at spaces.
      shell.environment.put(
          "MAVEN_OPTS",
          "-Duser.home=" + Files.createSymbolicLink(temporary.resolve("home"), shell.folder));
      Shell.Running run =
          shell.start(asOrdinaryUser(shell), "the clone/turnpike", "run", "dice-1994");
      assertThat(run.output()).contains(Shell.OPTIMUM);
      assertThat(run.log()).contains("Building");
    }
  }
}
