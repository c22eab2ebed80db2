#!/usr/bin/env bash
# Runs Maven: the one that is installed, or else the release named in .mvn/wrapper, fetched once.
set -euo pipefail

if command -v mvn >/dev/null; then
  exec mvn "$@"
fi

property() { sed -n "s/^$1=//p" "$(dirname "$0")/.mvn/wrapper/maven-wrapper.properties"; }
url=${MVNW_URL:-$(property distributionUrl)}
home=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/$(basename "$url" -bin.tar.gz)

if [ ! -x "$home/bin/mvn" ]; then
  mkdir -p "$(dirname "$home")"
  scratch=$(mktemp -d "$home.XXXXXX")
  trap 'rm -rf "$scratch"' EXIT
  if ! curl -fsSL -o "$scratch/maven.tar.gz" "$url"; then
    echo "mvnw: cannot fetch $url; install Maven 3.8 or later, or set MVNW_URL to a copy" >&2
    exit 1
  fi
  sum=$( (sha512sum || shasum -a 512) <"$scratch/maven.tar.gz" 2>/dev/null | cut -d' ' -f1)
  if [ "$sum" != "$(property distributionSha512Sum)" ]; then
    echo "mvnw: $url has the wrong checksum; install Maven 3.8 or later instead" >&2
    exit 1
  fi
  tar -xzf "$scratch/maven.tar.gz" -C "$scratch"
  mv "$scratch"/apache-maven-* "$home"
  rm -rf "$scratch"
fi
exec "$home/bin/mvn" "$@"
