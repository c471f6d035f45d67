#!/bin/bash
# Fails if target/Lacuna_.jar breaks the API of lacuna.ops in the last release, as japicmp judges.
# That release is built from the commit that last-release.txt names.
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

read -r version commit < <(grep -v '^#' src/build/last-release.txt)
if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
  echo "This clone lacks commit $commit, which is release $version. Run git fetch --unshallow."
  exit 1
fi
mkdir "$work/release"
git archive "$commit" | tar -x -C "$work/release"
mvn -B -q -f "$work/release" compile jar:jar
compare "$work/release/target/Lacuna_.jar"
echo "lacuna.ops is compatible with release $version."
