package dev.turnpike.v1;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.FileDescriptor;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReleasedContractTest {
  private static final Path RELEASED = Path.of("released/contract.txt");

  /** What {@code .ci/renew-baselines} copies at a release. */
  private static final Path CURRENT = Path.of("target/contract.txt");

  @Test
  void theProtosOnlyGrow() throws Exception {
    List<String> current =
        protoFiles().stream().flatMap(file -> Contract.of(file).stream()).sorted().toList();
    Files.write(CURRENT, current);
    List<String> released = Files.readAllLines(RELEASED);
    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(line -> !current.contains(line)))
        .as("released declarations that were changed or removed; restore them, and add new ones")
        .isEmpty();
  }

  /** Found among the generated classes, so that a new file needs no mention here. */
  private static List<FileDescriptor> protoFiles()
      throws IOException, URISyntaxException, ReflectiveOperationException {
    List<FileDescriptor> files = new ArrayList<>();
    Path folder = Path.of(JobSpec.class.getResource("JobSpec.class").toURI()).getParent();
    try (Stream<Path> classes = Files.list(folder)) {
      for (Path each : classes.toList()) {
        String name = each.getFileName().toString().replace(".class", "");
        for (Method method : Class.forName("dev.turnpike.v1." + name).getDeclaredMethods()) {
          if (method.getReturnType() == FileDescriptor.class
              && method.getName().equals("getDescriptor")) {
            files.add((FileDescriptor) method.invoke(null));
          }
        }
      }
    }
    return files;
  }
}
