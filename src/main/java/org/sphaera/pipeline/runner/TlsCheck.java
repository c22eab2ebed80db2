package org.sphaera.pipeline.runner;

import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.SecurityOptions;
import org.apache.flink.runtime.net.SSLUtils;
import org.sphaera.error.RunFailedException;

/**
 * Checks that an https cluster's certificate is for its host. Flink's client takes any trusted
 * certificate for any host, and sends no server name (FLINK-28520). So Sphaera shakes hands once
 * itself, and then has Flink trust that one certificate alone.
 */
public final class TlsCheck {
  private static final int TIMEOUT_MS = 10_000;

  /** The store holds a public certificate only, but Flink wants a password. */
  private static final String PASSWORD = "public";

  private TlsCheck() {}

  /** What Java itself offers. Flink's defaults are TLS 1.2 and two suites that need an RSA key. */
  public static Map<String, String> modern() {
    return Map.of(
        SecurityOptions.SSL_PROTOCOL.key(),
        "TLSv1.3,TLSv1.2",
        SecurityOptions.SSL_ALGORITHMS.key(),
        Stream.of(((SSLSocketFactory) SSLSocketFactory.getDefault()).getDefaultCipherSuites())
            .filter(suite -> suite.matches("TLS_(ECDHE_\\w+_)?(AES_\\d+_GCM|CHACHA20).*"))
            .collect(Collectors.joining(",")));
  }

  /**
   * The client's settings, with a trust store in {@code file} that holds the checked certificate.
   */
  public static Map<String, String> pinned(
      RestAddress rest, Map<String, String> settings, Path file) {
    Configuration configuration = Configuration.fromMap(settings);
    // A fingerprint names one certificate already.
    if (!SecurityOptions.isRestSSLEnabled(configuration)
        || configuration.contains(SecurityOptions.SSL_REST_CERT_FINGERPRINT)) {
      return settings;
    }
    try (Socket plain = new Socket();
        OutputStream out = Files.newOutputStream(file)) {
      SSLContext context = SSLUtils.createRestSSLContext(configuration, true);
      plain.connect(new InetSocketAddress(rest.host(), rest.port()), TIMEOUT_MS);
      plain.setSoTimeout(TIMEOUT_MS);
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(null, null);
      try (SSLSocket socket =
          (SSLSocket)
              context.getSocketFactory().createSocket(plain, rest.host(), rest.port(), true)) {
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        store.setCertificateEntry("cluster", socket.getSession().getPeerCertificates()[0]);
      }
      store.store(out, PASSWORD.toCharArray());
    } catch (Exception e) {
      throw new RunFailedException(
          "no TLS connection to the Flink cluster at %s:%d (%s); check the address. Its certificate must be for that host, and trusted by Java or by a store that security.ssl.rest.truststore names in the runner's [flink] table"
              .formatted(rest.host(), rest.port(), Failures.root(e)),
          e);
    }
    Map<String, String> pinned = new HashMap<>(settings);
    pinned.put(SecurityOptions.SSL_REST_TRUSTSTORE.key(), file.toString());
    pinned.put(SecurityOptions.SSL_REST_TRUSTSTORE_PASSWORD.key(), PASSWORD);
    pinned.put(SecurityOptions.SSL_REST_TRUSTSTORE_TYPE.key(), "PKCS12");
    return pinned;
  }
}
