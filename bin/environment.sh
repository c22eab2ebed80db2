# shellcheck shell=bash
# Sourced by the launchers, with $home set. Finds Java, and sets $java and $classpath. In a
# checkout it first builds the project, if any source is newer than the last build.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "sphaera: no Java found; install Java 17 or later, or set JAVA_HOME" >&2
  exit 1
fi

# From JDK 24 on, the JVM warns of libraries that use native code or sun.misc.Unsafe, as Beam's do.
quiet=(--enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow)

build=$home/target/launcher

outdated() {
  [ ! -f "$build/built" ] ||
    [ -n "$(cd "$home" && find pom.xml src/main schemas pipelines runner-configs -newer "$build/built" -print -quit)" ]
}

build_project() {
  outdated || return 0
  echo "Building Sphaera; the first time takes a few minutes..." >&2
  touch "$build/started"
  if ! (cd "$home" && ./mvnw -B -q -Plauncher package) >"$build/log" 2>&1 </dev/null; then
    tail -n 30 "$build/log" >&2
    echo "sphaera: the build failed; see $build/log. It needs a JDK 17 or later, and the network once." >&2
    return 1
  fi
  # A new file, so that running programs keep the jar that they started with.
  cp "$build/sphaera.jar" "$build/next.jar" &&
    mv "$build/next.jar" "$build/current.jar" &&
    mv "$build/started" "$build/built"
}

if [ -f "$home/pom.xml" ]; then
  if outdated; then
    mkdir -p "$build"
    (
      if command -v flock >/dev/null; then flock 9; fi
      build_project
    ) 9>"$build/lock" || exit 1
  fi
  classpath=$build/current.jar:$(cat "$build/classpath")
else
  classpath=$home/lib/*
fi

# The connectors for object stores are optional; docs/cluster.md says how to build them.
if [ -d "$home/connectors/target/lib" ]; then
  classpath=$classpath:$home/connectors/target/lib/*
fi
