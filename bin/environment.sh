# shellcheck shell=bash
# Sourced by the launchers, with $home set. Finds Java, and sets $java, $classpath and options. In a
# checkout it first builds the project, if any source is newer than the last build.

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null; then
  echo "sphaera: no Java found; install Java 17 or later, or set JAVA_HOME" >&2
  exit 1
fi

# From JDK 24 on, the JVM warns of libraries that use native code or sun.misc.Unsafe, as Beam's do.
quiet=(--enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow)

# A run is short, and compiling takes much of it. The numerical loops pass these thresholds at once,
# while Beam's lukewarm code is spared the optimising compiler. A method that runs once a source is
# compiled whole, and not a second time from within its loop.
compiler=(-XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=200
  -XX:Tier4CompileThreshold=150000 -XX:Tier4BackEdgeThreshold=1500000 -XX:MetaspaceSize=200m)
# A node limit of 1 leaves a method to the quick compiler. The optimising one would spend seconds on
# the runners' bookkeeping, on drawing, and on copying every numerical loop into the code that runs
# once a source.
compiler+=(-XX:CompileCommand=quiet)
for methods in {org.apache.{beam,flink,pekko},scala,net.bytebuddy,java.util.jar}'.*::*' \
  {sun.java2d,java.awt,org.jfree,org.apache.batik,java.text,java.lang.invoke}'.*::*' java.util.TreeMap'::*' \
  {{java.lang,sun}.reflect,jdk.internal.{loader,org,reflect}}'.*::*' java.io.Object'*::*' \
  java.util.concurrent.{FutureTask::run,Executors'$*::*',ThreadPoolExecutor::runWorker} \
  org.sphaera.{kernel.pass.{SourceLoop,PaperKernels},store.codec.Container}'*::*' \
  org.sphaera.store.codec.ObservationFile{'$*::*','::lambda*'}; do
  compiler+=("-XX:CompileCommand=MaxNodeLimit,$methods,1")
done
# Until it is optimised, a loop of the Vector API puts each vector on the heap. So it is compiled
# early, and its threads wait for that.
for methods in org.sphaera.{mission.measure,kernel.operator}'.Vector*::*'; do
  compiler+=("-XX:CompileCommand=CompileThresholdScaling,$methods,0.03"
    "-XX:CompileCommand=BackgroundCompilation,$methods,false")
done

build=$home/target/launcher

outdated() {
  [ ! -f "$build/built" ] ||
    [ -n "$(cd "$home" && find pom.xml src/main/java src/main/resources schemas pipelines runner-configs -newer "$build/built" -print -quit)" ]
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
