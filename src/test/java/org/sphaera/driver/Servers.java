package org.sphaera.driver;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sphaera.Await;
import org.sphaera.file.Folders;

/**
 * A Flink cluster and an S3 server, as processes on loopback, and the drivers that use them. All
 * get the server's address and made-up keys, and are kept from every other source of either.
 */
final class Servers implements AutoCloseable {
  static final String BUCKET = "runs";
  static final String SECRET = "made-up-secret-4711";

  private final Path folder;
  private final int flinkPort = freePort();
  private final int s3Port = freePort();
  private final List<Process> processes = new ArrayList<>();

  Servers(Path folder) {
    this.folder = folder;
  }

  static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Builds the connectors and fetches the server, unless that is done, and starts the server. */
  void startS3() throws IOException {
    Path classPath = Path.of("connectors/servers/target/s3.classpath");
    buildConnectors();
    if (!Files.exists(classPath)) {
      run("fetch", "./mvnw", "-B", "-q", "-f", "connectors/servers/pom.xml", "-Ps3", "package");
    }
    Files.createDirectories(objects());
    Path settings =
        Files.write(
            folder.resolve("s3.properties"),
            List.of(
                "s3proxy.endpoint=http://127.0.0.1:" + s3Port,
                "s3proxy.authorization=aws-v2-or-v4",
                "s3proxy.identity=made-up-id",
                "s3proxy.credential=" + SECRET,
                "jclouds.provider=filesystem",
                "jclouds.identity=none",
                "jclouds.credential=none",
                "jclouds.filesystem.basedir=" + objects().getParent()));
    start(
        "s3",
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-Dlogback.configurationFile=connectors/servers/logback.xml",
        "-cp",
        Files.readString(classPath).strip(),
        "org.gaul.s3proxy.Main",
        "--properties",
        settings.toString());
  }

  void awaitS3() {
    Await.until(
        "the S3 server listens",
        () -> {
          try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), s3Port)) {
            return socket.isConnected();
          } catch (IOException notYet) {
            return false;
          }
        });
  }

  /** Where the S3 server keeps the bucket. */
  Path objects() {
    return folder.resolve("s3").resolve(BUCKET);
  }

  /** A file of the cluster: a log, a process id, or the runner. */
  Path file(String name) {
    return folder.resolve("cluster").resolve(name);
  }

  /** Runs a command to its end, which must be a success. */
  void run(String name, String... command) {
    assertThat(start(name, command).onExit().join().exitValue()).as(() -> log(name)).isZero();
  }

  Process start(String name, String... command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    Map<String, String> environment = builder.environment();
    environment.keySet().removeIf(key -> key.startsWith("AWS_"));
    environment.put("AWS_ENDPOINT_URL", "http://127.0.0.1:" + s3Port);
    environment.put("AWS_REGION", "us-east-1");
    environment.put("AWS_ACCESS_KEY_ID", "made-up-id");
    environment.put("AWS_SECRET_ACCESS_KEY", SECRET);
    environment.put("AWS_EC2_METADATA_DISABLED", "true");
    environment.put("AWS_CONFIG_FILE", folder.resolve("none").toString());
    environment.put("AWS_SHARED_CREDENTIALS_FILE", folder.resolve("none").toString());
    environment.put("SPHAERA_CLUSTER_DIR", file("").toString());
    environment.put("SPHAERA_CLUSTER_PORT", Integer.toString(flinkPort));
    // These JVMs live for seconds, and would spend most of them compiling.
    environment.put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    try {
      Process process =
          builder
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve(name + ".log").toFile())
              .start();
      processes.add(process);
      return process;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String log(String name) {
    return text(folder.resolve(name + ".log"));
  }

  static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The names of the cluster's jobs that have not ended. */
  List<String> unfinishedJobs() {
    URI jobs = URI.create("http://127.0.0.1:" + flinkPort + "/jobs/overview");
    try (InputStream in = jobs.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      List<String> names = new ArrayList<>();
      for (JsonNode job : new ObjectMapper().readTree(in).path("jobs")) {
        if (!job.path("state").asText().matches("FINISHED|FAILED|CANCELED")) {
          names.add(job.path("name").asText());
        }
      }
      return names;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
    run("stop", "bin/sphaera-cluster", "stop");
  }

  private static boolean isOutdated(Path built, Path sources) {
    return newest(built) < newest(sources);
  }

  private static long newest(Path path) {
    return Folders.list(path).stream()
        .mapToLong(Servers::newest)
        .max()
        .orElse(path.toFile().lastModified());
  }

  /** Starts an HDFS, fetching it unless that is done, and returns its address. */
  String startHdfs() {
    Path classPath = Path.of("connectors/servers/target/hdfs.classpath");
    buildConnectors();
    if (!Files.exists(classPath)) {
      run("fetch", "./mvnw", "-B", "-q", "-f", "connectors/servers/pom.xml", "-Phdfs", "package");
    }
    int port = freePort();
    start(
        "hdfs",
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-XX:TieredStopAtLevel=1",
        "-cp",
        text(classPath).strip(),
        "connectors/servers/MiniHdfs.java",
        "" + port,
        folder.resolve("hdfs").toString());
    Await.until("HDFS is up", () -> log("hdfs").contains("HDFS is up"));
    return "hdfs://127.0.0.1:" + port;
  }

  private void buildConnectors() {
    if (isOutdated(Path.of("connectors/target/lib"), Path.of("connectors/src"))) {
      run("connectors", "./mvnw", "-B", "-q", "-f", "connectors/pom.xml", "package");
    }
  }
}
