package dev.turnpike.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No manifest is applied to a cluster. Two checkers are used, since each misses faults. */
@Timeout(120)
class ManifestsIT {
  private static final Path MANIFESTS = Shell.ROOT.resolve("deploy/kubernetes");
  private static final KubernetesSerialization KUBERNETES = new KubernetesSerialization();

  @TempDir Path folder;

  static Stream<String> manifests() {
    Map<?, ?> kustomization =
        KUBERNETES.unmarshal(Shell.read(MANIFESTS.resolve("kustomization.yaml")), Map.class);
    return ((List<?>) kustomization.get("resources")).stream().map(Object::toString);
  }

  @ParameterizedTest
  @MethodSource("manifests")
  void everyKeyIsKnown(String file) throws ReflectiveOperationException {
    String text = Shell.read(MANIFESTS.resolve(file));
    assertThat(unknownKeys(KUBERNETES.unmarshal(text))).isEmpty();
    assertThat(unknownKeys(KUBERNETES.unmarshal(text.replace("ports:", "prots:"))))
        .containsExactly("prots");
  }

  private static List<Object> unknownKeys(Object value) throws ReflectiveOperationException {
    List<Object> unknown = new ArrayList<>();
    if (value instanceof Collection<?> items) {
      for (Object item : items) {
        unknown.addAll(unknownKeys(item));
      }
    } else if (value != null && value.getClass().getName().startsWith("io.fabric8")) {
      for (Method getter : value.getClass().getMethods()) {
        if (getter.getName().equals("getAdditionalProperties")) {
          unknown.addAll(((Map<?, ?>) getter.invoke(value)).keySet());
        } else if (getter.getName().startsWith("get") && getter.getParameterCount() == 0) {
          unknown.addAll(unknownKeys(getter.invoke(value)));
        }
      }
    }
    return unknown;
  }

  @ParameterizedTest
  @MethodSource("manifests")
  @NeedsServices
  void requiredFieldsAndValuesMeetTheSchema(String file) throws IOException {
    String json =
        new Gson().toJson(KUBERNETES.unmarshal(Shell.read(MANIFESTS.resolve(file)), Map.class));
    try (Shell shell = new Shell(folder)) {
      shell.environment.put(
          "NODE_PATH", Shell.ROOT.resolve("deploy/target/node/node_modules").toString());
      List<Object> validate =
          List.of(
              "sh",
              "-c",
              "node \"$0\" < object.json",
              Shell.ROOT.resolve("deploy/src/test/js/validate.cjs"));
      Files.writeString(folder.resolve("object.json"), json);
      shell.run(validate);
      Files.writeString(folder.resolve("object.json"), json.replace("\"port\"", "\"other\""));
      Shell.Running faulty = shell.start(validate);
      assertThat(faulty.exitStatus()).isNotZero();
      assertThat(faulty.log()).contains("required property port");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"turnpike-master.service", "turnpike-worker.service"})
  @NeedsServices
  void systemdAcceptsTheUnit(String name) throws IOException {
    try (Shell shell = new Shell(folder)) {
      String unit =
          Shell.read(Shell.ROOT.resolve("deploy/systemd").resolve(name))
              .replace("/opt/turnpike/bin/turnpike", shell.unpackRelease().toString());
      Path file = folder.resolve(name);
      assertThat(systemdFailures(shell, Files.writeString(file, unit))).isEmpty();
      for (String faulty :
          List.of(
              unit.replace("Restart=", "Restrat="),
              unit.replace("=on-failure", "=sometimes"),
              unit.replace("bin/turnpike ", "bin/absent "),
              unit.replace("Wants=network-online", "Requires=absent"))) {
        assertThat(systemdFailures(shell, Files.writeString(file, faulty))).as(faulty).isNotEmpty();
      }
    }
  }

  /**
   * The logs of the checks that fail. By default systemd-analyze exits with 0 after a setting that
   * it ignores; with --recursive-errors=no it does not, but then skips the unit's dependencies.
   */
  private static List<String> systemdFailures(Shell shell, Path unit) {
    return Stream.of(List.of(), List.of("--recursive-errors=no"))
        .map(flags -> shell.start("systemd-analyze", "verify", flags, unit))
        .filter(
            verify ->
                verify.exitStatus() != 0
                    || (verify.output() + verify.log()).contains(unit.getFileName().toString()))
        .map(Shell.Running::log)
        .toList();
  }
}
