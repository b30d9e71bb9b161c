package dev.turnpike.common.net;

import static java.util.Objects.requireNonNull;

import dev.turnpike.common.FileTrouble;
import dev.turnpike.model.InputException;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.util.CertificateUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyStore;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The PEM files of one end of a connection. With none, it is not encrypted.
 *
 * @param authority signs the other end's certificate; on a master it makes TLS mutual
 */
public record Tls(@Nullable Path certificate, @Nullable Path key, @Nullable Path authority) {
  public static final Tls NONE = new Tls(null, null, null);

  /** For each kind of key that gRPC reads, a way to sign with it. */
  private static final Map<String, String> SIGNATURES =
      Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA");

  public Tls {
    if ((certificate == null) != (key == null)) {
      throw new InputException(
          key == null ? "--tls-cert" : "--tls-key",
          "a certificate and its key go together",
          "Give both --tls-cert and --tls-key.");
    }
  }

  public boolean enabled() {
    return certificate != null || authority != null;
  }

  public ServerCredentials server() {
    if (!enabled()) {
      return InsecureServerCredentials.create();
    }
    if (certificate == null || key == null) {
      throw new InputException(
          "--tls-ca",
          "a master needs a certificate of its own for TLS",
          "Add --tls-cert and --tls-key.");
    }
    try {
      TlsServerCredentials.Builder builder =
          TlsServerCredentials.newBuilder()
              .keyManager(certificates(certificate), privateKey(key, certificate));
      if (authority != null) {
        builder
            .trustManager(certificates(authority))
            .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE);
      }
      return builder.build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** For HTTPS. Call {@link #server} first, which checks the files. */
  public SSLContext context() {
    try {
      char[] password = {};
      KeyStore own = KeyStore.getInstance("JKS");
      own.load(null, password);
      own.setKeyEntry(
          "master",
          CertificateUtils.getPrivateKey(read(requireNonNull(key))),
          password,
          CertificateUtils.getX509Certificates(read(requireNonNull(certificate))));
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(own, password);
      KeyStore trusted = KeyStore.getInstance("JKS");
      trusted.load(null, password);
      if (authority != null) {
        for (X509Certificate signer : CertificateUtils.getX509Certificates(read(authority))) {
          trusted.setCertificateEntry("signer " + trusted.size(), signer);
        }
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(trusted);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("the TLS files were read before", e);
    }
  }

  public ChannelCredentials client() {
    if (!enabled()) {
      return InsecureChannelCredentials.create();
    }
    try {
      TlsChannelCredentials.Builder builder = TlsChannelCredentials.newBuilder();
      if (authority != null) {
        builder.trustManager(certificates(authority));
      }
      if (certificate != null && key != null) {
        builder.keyManager(certificates(certificate), privateKey(key, certificate));
      }
      return builder.build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InputStream certificates(Path file) {
    InputStream pem = read(file);
    try {
      if (CertificateUtils.getX509Certificates(pem).length > 0) {
        return read(file);
      }
    } catch (GeneralSecurityException e) {
      // Reported below, like a file with no certificate in it.
    }
    throw new InputException(
        file.toString(),
        "this is not a certificate",
        "Give a PEM file that holds BEGIN CERTIFICATE.");
  }

  /** A key that is not the certificate's would fail only later, in every handshake. */
  private static InputStream privateKey(Path file, Path certificate) {
    try {
      PublicKey shown = CertificateUtils.getX509Certificates(read(certificate))[0].getPublicKey();
      String scheme = SIGNATURES.get(shown.getAlgorithm());
      if (scheme == null) {
        throw new InputException(
            certificate.toString(),
            "its key is of the kind " + shown.getAlgorithm() + ", which cannot be used",
            "Make a certificate with an RSA or an EC key, such as P-256.");
      }
      if (!areAPair(CertificateUtils.getPrivateKey(read(file)), shown, scheme)) {
        throw new InputException(
            file.toString(),
            "this key does not belong to the certificate " + certificate,
            "Give the key with which the certificate was made. In a chain, put your own certificate first.");
      }
      return read(file);
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw new InputException(
          file.toString(),
          "this is not an unencrypted PKCS #8 key of the kind RSA or EC",
          "Convert it with: openssl pkcs8 -topk8 -nocrypt -in KEY");
    }
  }

  private static boolean areAPair(PrivateKey secret, PublicKey shown, String scheme)
      throws NoSuchAlgorithmException {
    Signature signature = Signature.getInstance(scheme);
    try {
      signature.initSign(secret);
      byte[] signed = signature.sign();
      signature.initVerify(shown);
      return signature.verify(signed);
    } catch (InvalidKeyException | SignatureException ofAnotherKindOrSize) {
      return false;
    }
  }

  private static InputStream read(Path file) {
    try {
      return new ByteArrayInputStream(Files.readAllBytes(file));
    } catch (IOException e) {
      throw new InputException(
          file.toString(),
          "cannot read it: " + FileTrouble.reason(e),
          "Check the path and its permissions.");
    }
  }
}
