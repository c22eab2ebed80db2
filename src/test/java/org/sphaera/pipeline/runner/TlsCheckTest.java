package org.sphaera.pipeline.runner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.net.SSLUtils;
import org.apache.flink.shaded.netty4.io.netty.buffer.UnpooledByteBufAllocator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sphaera.error.RunFailedException;

class TlsCheckTest {
  private static final String PASSWORD = "made-up";

  @TempDir Path folder;

  /** Shakes hands with a server on loopback whose trusted certificate has this name. */
  private Map<String, String> check(String name) throws Exception {
    Path keys = folder.resolve("keys.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    new ProcessBuilder(
            keytool,
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=test",
            "-ext",
            "san=" + name,
            "-keystore",
            keys.toString(),
            "-storepass",
            PASSWORD)
        .start()
        .waitFor();
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(
        KeyStore.getInstance(keys.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(managers.getKeyManagers(), null, null);
    try (ServerSocket server =
        context
            .getServerSocketFactory()
            .createServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      CompletableFuture.runAsync(
          () -> {
            try (Socket client = server.accept()) {
              client.getInputStream().read();
            } catch (IOException refused) {
              // The client's verdict is what is tested.
            }
          });
      RestAddress rest =
          RestAddress.parse("https://127.0.0.1:" + server.getLocalPort()).orElseThrow();
      Map<String, String> settings = new HashMap<>(rest.settings());
      settings.put("security.ssl.rest.truststore", keys.toString());
      settings.put("security.ssl.rest.truststore-password", PASSWORD);
      return TlsCheck.pinned(rest, settings, folder.resolve("pinned.p12"));
    }
  }

  @Test
  void aTrustedCertificateForAnotherHostIsRefused() {
    assertThatThrownBy(() -> check("dns:other.example.org"))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("No subject alternative names matching");
  }

  @Test
  void theHostsOwnIsThenTheOnlyOneThatFlinkTrusts() throws Exception {
    Map<String, String> settings = check("ip:127.0.0.1");
    KeyStore trusted =
        KeyStore.getInstance(
            new File(settings.get("security.ssl.rest.truststore")),
            settings.get("security.ssl.rest.truststore-password").toCharArray());

    assertThat(Collections.list(trusted.aliases())).containsExactly("cluster");
  }

  @Test
  void flinksClientCanTalkToAServerWithAnEllipticKeyOrTls13Alone() throws Exception {
    Map<String, String> settings = new HashMap<>(check("ip:127.0.0.1"));
    settings.putAll(TlsCheck.modern());
    SSLEngine client =
        SSLUtils.createRestClientSSLEngineFactory(Configuration.fromMap(settings))
            .createNettySSLHandler(UnpooledByteBufAllocator.DEFAULT)
            .engine();
    assertThat(client.getEnabledProtocols()).contains("TLSv1.3", "TLSv1.2");
    assertThat(client.getEnabledCipherSuites())
        .contains("TLS_AES_128_GCM_SHA256", "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
  }
}
