package org.sphaera.connectors;

import org.apache.beam.sdk.io.fs.ResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;

/**
 * A file or a folder in a store.
 *
 * @param authority the bucket or the name node
 * @param path without a slash in front. A folder's ends in one, unless it is the root.
 */
record StorePath(String scheme, String authority, String path) implements ResourceId {

  static StorePath parse(String uri, boolean folder) {
    int slashes = uri.indexOf("://");
    String[] parts = uri.substring(slashes + 3).split("/", 2);
    StorePath key =
        new StorePath(uri.substring(0, slashes), parts[0], parts.length > 1 ? parts[1] : "");
    return folder ? key.asFolder() : key;
  }

  StorePath asFolder() {
    return isDirectory() ? this : at(path + "/");
  }

  StorePath at(String otherPath) {
    return new StorePath(scheme, authority, otherPath);
  }

  @Override
  public StorePath resolve(String name, ResolveOptions options) {
    StorePath child = at(asFolder().path + name);
    return options == ResolveOptions.StandardResolveOptions.RESOLVE_DIRECTORY
        ? child.asFolder()
        : child;
  }

  @Override
  public StorePath getCurrentDirectory() {
    return at(path.substring(0, path.lastIndexOf('/') + 1));
  }

  @Override
  public String getScheme() {
    return scheme;
  }

  @Override
  public String getFilename() {
    String plain = path.replaceFirst("/$", "");
    return plain.substring(plain.lastIndexOf('/') + 1);
  }

  @Override
  public boolean isDirectory() {
    return path.isEmpty() || path.endsWith("/");
  }

  @Override
  public String toString() {
    return scheme + "://" + authority + "/" + path;
  }
}
