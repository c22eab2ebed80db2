package org.sphaera.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Its driver accepts connections on loopback only. */
public final class Browser implements AutoCloseable {
  /** Selenium warns that it has no DevTools bindings for this browser; none are used here. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private final ChromeDriver driver;

  /** What a page did while it loaded. Its own address and data: URLs are not requests. */
  public record Visit(List<String> consoleErrors, List<String> requests) {}

  /** Skips the calling test if there is no browser, but fails it in continuous integration. */
  public Browser() throws IOException {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    boolean found = chromium.isPresent() && chromedriver.isPresent();
    String need = "needs chromium, chromium-browser or google-chrome, and chromedriver, on PATH";
    assertThat(found || System.getenv("CI") == null).as(need).isTrue();
    assumeTrue(found, need);

    // With both programs named, Selenium Manager has no work; should it start, it stays offline.
    System.setProperty("SE_OFFLINE", "true");
    System.setProperty("SE_AVOID_STATS", "true");
    SELENIUM.setLevel(Level.SEVERE);
    ChromeOptions options = new ChromeOptions().setBinary(chromium.get());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--remote-debugging-pipe",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability(
        "goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING", LogType.PERFORMANCE, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.get())
                .usingPort(closedPort())
                .build(),
            options);
  }

  /** A loopback port that was ours a moment ago, and on which nothing listens. */
  public static int closedPort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      return socket.getLocalPort();
    }
  }

  public Visit open(Path page) throws IOException {
    driver.get("about:blank");
    // Reading a log empties it of what the browser did before.
    log(LogType.BROWSER);
    log(LogType.PERFORMANCE);
    String address = page.toUri().toString();
    driver.get(address);
    List<String> requests = new ArrayList<>();
    ObjectMapper json = new ObjectMapper();
    for (String entry : log(LogType.PERFORMANCE)) {
      JsonNode event = json.readTree(entry).path("message");
      if (event.path("method").asText().equals("Network.requestWillBeSent")) {
        requests.add(event.at("/params/request/url").asText());
      }
    }
    requests.removeIf(url -> url.equals(address) || url.startsWith("data:"));
    return new Visit(log(LogType.BROWSER), requests);
  }

  /** The value of a JavaScript expression in the open page, awaited if it is a promise. */
  public Object evaluate(String expression) {
    return driver.executeScript("return " + expression);
  }

  @Override
  public void close() {
    driver.quit();
  }

  private List<String> log(String type) {
    return driver.manage().logs().get(type).getAll().stream().map(LogEntry::getMessage).toList();
  }

  private static Optional<File> onPath(String... names) {
    String[] folders = System.getenv().getOrDefault("PATH", "").split(File.pathSeparator);
    return Arrays.stream(names)
        .flatMap(name -> Arrays.stream(folders).map(folder -> new File(folder, name)))
        .filter(file -> file.isFile() && file.canExecute())
        .findFirst();
  }
}
