package org.sphaera.file.remote;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A path in a bucket or on a name node. An absolute one prints as its URI, without escapes. */
record RemotePath(RemoteFileSystem system, boolean absolute, List<String> names) implements Path {

  static RemotePath parse(RemoteFileSystem system, String text) {
    return new RemotePath(
        system,
        text.startsWith("/"),
        Arrays.stream(text.split("/")).filter(name -> !name.isEmpty()).toList());
  }

  @Override
  public FileSystem getFileSystem() {
    return system;
  }

  @Override
  public boolean isAbsolute() {
    return absolute;
  }

  @Override
  public @Nullable Path getRoot() {
    return absolute ? new RemotePath(system, true, List.of()) : null;
  }

  @Override
  public @Nullable Path getFileName() {
    return names.isEmpty() ? null : getName(names.size() - 1);
  }

  @Override
  public @Nullable Path getParent() {
    return names.size() < (absolute ? 1 : 2)
        ? null
        : new RemotePath(system, absolute, names.subList(0, names.size() - 1));
  }

  @Override
  public int getNameCount() {
    return names.size();
  }

  @Override
  public Path getName(int index) {
    return subpath(index, index + 1);
  }

  @Override
  public Path subpath(int from, int to) {
    return new RemotePath(system, false, names.subList(from, to));
  }

  @Override
  public boolean startsWith(Path other) {
    return other instanceof RemotePath start
        && start.names.size() <= names.size()
        && start.equals(new RemotePath(system, absolute, names.subList(0, start.names.size())));
  }

  @Override
  public boolean endsWith(Path other) {
    return equals(other)
        || (other instanceof RemotePath end
            && end.names.size() <= names.size()
            && end.equals(subpath(names.size() - end.names.size(), names.size())));
  }

  @Override
  public Path normalize() {
    List<String> plain = new ArrayList<>();
    for (String name : names) {
      boolean up = name.equals("..");
      if (up && !plain.isEmpty() && !plain.get(plain.size() - 1).equals("..")) {
        plain.remove(plain.size() - 1);
      } else if (!name.equals(".") && !(up && absolute)) {
        plain.add(name);
      }
    }
    return new RemotePath(system, absolute, plain);
  }

  @Override
  public Path resolve(Path other) {
    if (other.isAbsolute()) {
      return other;
    }
    List<String> joined = new ArrayList<>(names);
    joined.addAll(parse(system, other.toString()).names);
    return new RemotePath(system, absolute, joined);
  }

  @Override
  public Path relativize(Path other) {
    if (!(other instanceof RemotePath to) || !to.system.equals(system) || to.absolute != absolute) {
      throw new IllegalArgumentException(other + " cannot be reached from " + this);
    }
    int common = 0;
    while (common < Math.min(names.size(), to.names.size())
        && names.get(common).equals(to.names.get(common))) {
      common++;
    }
    List<String> steps = new ArrayList<>(Collections.nCopies(names.size() - common, ".."));
    steps.addAll(to.names.subList(common, to.names.size()));
    return new RemotePath(system, false, steps);
  }

  @Override
  public URI toUri() {
    try {
      return new URI(system.scheme, system.authority, "/" + String.join("/", names), null, null);
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public Path toAbsolutePath() {
    return new RemotePath(system, true, names);
  }

  @Override
  public Path toRealPath(LinkOption... options) {
    return toAbsolutePath().normalize();
  }

  @Override
  public WatchKey register(
      WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
    throw new UnsupportedOperationException("a store cannot be watched");
  }

  @Override
  public int compareTo(Path other) {
    return toString().compareTo(other.toString());
  }

  @Override
  public String toString() {
    String path = String.join("/", names);
    return absolute ? system + (names.isEmpty() ? "" : "/") + path : path;
  }
}
