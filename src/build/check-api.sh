#!/bin/bash
# Fails if target/Lacuna_.jar breaks the API of lacuna.ops in the last release, as japicmp judges.
# The last release is the newest tag v*, or else the last commit that had another version.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

compare() {
  mvn -B -q -Papi -Dapi.baseline="$1" jar:jar japicmp:cmp
}

# First, that the check can fail: a release with one more class must count as broken.
mkdir -p "$work/lacuna/ops"
echo 'package lacuna.ops; public final class Promised {}' >"$work/lacuna/ops/Promised.java"
javac --release 8 -nowarn "$work/lacuna/ops/Promised.java"
cp target/Lacuna_.jar "$work/larger.jar"
jar uf "$work/larger.jar" -C "$work" lacuna/ops/Promised.class
if compare "$work/larger.jar" >"$work/log" 2>&1 || ! grep -q Promised "$work/log"; then
  cat "$work/log"
  echo "japicmp did not notice a removed class."
  exit 1
fi

release=$(git tag --list 'v*' --merged HEAD --sort=-version:refname | head -n 1)
if [ -z "$release" ]; then
  bump=$(git log -1 --format=%H --diff-filter=M -G'^  <version>' -- pom.xml)
  release=${bump:+$bump^}
fi
if [ -z "$release" ]; then
  compare "$PWD/target/Lacuna_.jar"
  echo "There is no earlier release, so this build sets the API."
else
  mkdir "$work/release"
  git archive "$release" | tar -x -C "$work/release"
  mvn -B -q -f "$work/release" compile jar:jar
  compare "$work/release/target/Lacuna_.jar"
  echo "lacuna.ops is compatible with $release."
fi
