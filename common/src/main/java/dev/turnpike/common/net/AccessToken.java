package dev.turnpike.common.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.turnpike.common.Digests;
import dev.turnpike.common.FileTrouble;
import dev.turnpike.model.InputException;
import dev.turnpike.model.text.Decoding;
import io.grpc.Metadata;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;

/** The secret by which a client or a worker is known to a master. */
public final class AccessToken {
  public static final Metadata.Key<String> HEADER =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private static final String VARIABLE = "TURNPIKE_TOKEN";
  private static final String FILE_VARIABLE = "TURNPIKE_TOKEN_FILE";
  private static final String SCHEME = "Bearer ";
  private static final int RANDOM_BYTES = 32;

  private final String secret;
  private final String origin;

  /** {@code origin} says where the secret came from, for messages. */
  public AccessToken(String secret, String origin) {
    this.secret = secret.strip();
    this.origin = origin;
    if (!this.secret.matches("[!-~]+")) {
      throw new InputException(
          origin,
          "the token is empty, or has characters other than printable ASCII",
          "Copy it again from the master's token file.");
    }
  }

  /** The token in the environment, or else the one in the token file. */
  public static Optional<AccessToken> find() {
    return find(System.getenv());
  }

  public static Optional<AccessToken> find(Map<String, String> environment) {
    String given = environment.get(VARIABLE);
    Path file = file(environment);
    if (given != null && !given.isBlank()) {
      return Optional.of(new AccessToken(given, VARIABLE));
    }
    try {
      return Optional.of(
          new AccessToken(Decoding.decode(Files.readAllBytes(file)), file.toString()));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new InputException(
          file.toString(),
          "cannot read the token: " + FileTrouble.reason(e),
          "Make the file readable, or set " + VARIABLE + ".");
    }
  }

  /** As {@link #find}, but makes the token file if there is no token yet. */
  public static AccessToken findOrCreate() {
    if (find().isEmpty()) {
      try {
        create(file().toAbsolutePath());
      } catch (IOException e) {
        throw new InputException(
            file().toString(),
            "cannot write a token: " + FileTrouble.reason(e),
            "Set " + VARIABLE + ", or " + FILE_VARIABLE + " to a place that can be written.");
      }
    }
    return find().orElseThrow();
  }

  /** The remedy for a token that is missing or refused. */
  public static String advice() {
    return "Put your token, or the master's own, in " + file() + ", or set " + VARIABLE + " to it.";
  }

  public String origin() {
    return origin;
  }

  public String header() {
    return SCHEME + secret;
  }

  public static String newSecret() {
    byte[] random = new byte[RANDOM_BYTES];
    new SecureRandom().nextBytes(random);
    return HexFormat.of().formatHex(random);
  }

  /** What a master knows a token by. The time taken to look that up tells nothing of the secret. */
  public static String hash(String header) {
    return HexFormat.of().formatHex(Digests.sha256(header.getBytes(UTF_8)));
  }

  private static Path file() {
    return file(System.getenv());
  }

  private static Path file(Map<String, String> environment) {
    String given = environment.get(FILE_VARIABLE);
    return given == null || given.isBlank()
        ? Home.folder(environment).resolve("token")
        : Path.of(given);
  }

  /** Nobody ever sees the file empty or open to others, and of two masters only one makes it. */
  private static void create(Path file) throws IOException {
    Path folder = requireNonNull(file.getParent());
    Files.createDirectories(folder, permissions(folder, "rwx------"));
    Path draft = Files.createTempFile(folder, "token", ".tmp", permissions(folder, "rw-------"));
    try {
      Files.writeString(
          draft, newSecret() + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Files.move(draft, file);
    } catch (FileAlreadyExistsException madeMeanwhile) {
      // The other master's token serves both.
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static FileAttribute<?>[] permissions(Path place, String mode) {
    return place.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }
}
