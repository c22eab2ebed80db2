package org.sphaera.pipeline.runner;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a Flink cluster's REST API is.
 *
 * @param prefix the path in front of the API, with a slash at both ends
 */
public record RestAddress(boolean tls, String host, int port, String prefix) {
  /** What to tell a user whose address does not parse. */
  public static final String FORM =
      "address must be the cluster's REST endpoint, as \"host:port\" or as a URL like \"https://host/flink\", without credentials";

  /** From {@code host:port}, or from an http or https URL. */
  public static Optional<RestAddress> parse(String text) {
    boolean url = text.contains("://");
    try {
      URI uri = new URI(url ? text.strip() : "http://" + text.strip());
      // URI knows no host with an underscore, but container networks do.
      Matcher place = HOST_AND_PORT.matcher(String.valueOf(uri.getRawAuthority()));
      boolean tls = "https".equalsIgnoreCase(uri.getScheme());
      if (uri.getRawAuthority() == null
          || !place.matches()
          || !(tls || "http".equalsIgnoreCase(uri.getScheme()))
          || (!url && place.group(2) == null)
          || uri.getRawQuery() != null) {
        return Optional.empty();
      }
      int port = place.group(2) != null ? Integer.parseInt(place.group(2)) : tls ? 443 : 80;
      String prefix = uri.getRawPath().replaceFirst("/*$", "/");
      return port > 0 && port < 1 << 16
          ? Optional.of(new RestAddress(tls, place.group(1), port, prefix))
          : Optional.empty();
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  private static final Pattern HOST_AND_PORT =
      Pattern.compile("([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?");

  /** The address as the settings of Flink's client. */
  public Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    settings.put("rest.address", host);
    settings.put("rest.port", Integer.toString(port));
    if (!prefix.equals("/")) {
      // A cluster's client ignores rest.url-prefix.
      settings.put("rest.path", prefix.substring(0, prefix.length() - 1));
    }
    if (tls) {
      settings.put("security.ssl.rest.enabled", "true");
    }
    return settings;
  }
}
