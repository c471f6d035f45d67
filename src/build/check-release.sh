#!/bin/bash
# Checks the last commit as a user would meet it, outside this checkout: built from a git URL,
# installed into a stock ImageJ, run from the jars alone, and called from another Maven project.
# It installs the artifact in the local Maven repository, as `mvn install` does.
# Needs git, and a display or else xvfb and xauth. It also runs on each JDK 25 in /usr/lib/jvm.
set -euo pipefail
cd "$(dirname "$0")/../.."
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*"
  exit 1
}

echo "Two builds, in different folders, time zones and locales, give the same bytes."
mkdir -p ImageJ/plugins
git clone -q "file://$checkout" first
git clone -q "file://$checkout" "second clone"
mvn -B -q -f first -Dmaven.test.skip install -Dfiji="$work/ImageJ"
(umask 002 && TZ=Asia/Tokyo MAVEN_OPTS='-Duser.language=de -Duser.country=DE' \
  mvn -B -q -f "second clone" -Dmaven.test.skip package)
for product in Lacuna_.jar lacuna-cli.jar update-site; do
  diff -r "first/target/$product" "second clone/target/$product" || fail "$product differs"
done
mv first/target/lacuna-cli.jar first/src/build/{consumer,main-job.ijm} .
rm -rf first "second clone"
version=$(java -jar lacuna-cli.jar --version | cut -d ' ' -f 2)

echo "Another project calls an Op, and gets only the libraries that Fiji ships."
mvn -B -q -f consumer -Dlacuna.version="$version" compile dependency:copy-dependencies -Dmdep.stripVersion
libraries=consumer/target/dependency
[ "$(cd $libraries && echo *)" = "ij.jar imglib2.jar lacuna.jar parsington.jar scijava-common.jar" ] ||
  fail "it gets $(ls $libraries)"
[ "$(java -cp "consumer/target/classes:$libraries/*" example.Example)" = 20 ] || fail "the Op is wrong"

mkdir ImageJ/plugins/jars
cp $libraries/ij.jar ImageJ
cp $libraries/{parsington,scijava-common}.jar ImageJ/plugins/jars
cp $libraries/imglib2.jar imglib2-7.1.2.jar
mvn -B -q -f consumer dependency:copy -Dartifact=net.imglib2:imglib2:8.0.0 -DoutputDirectory="$work"
display=(xvfb-run -a)
[ -z "${DISPLAY:-}" ] || display=(env)
shopt -s nullglob
for java in java /usr/lib/jvm/*-25-*/bin/java; do
  name=$("$java" --version | head -n 1)
  for imglib2 in imglib2-*.jar; do
    echo "Stock ImageJ restores the sample with $imglib2 on $name."
    cp "$imglib2" ImageJ/plugins/jars/imglib2.jar
    "${display[@]}" timeout 300 "$java" -Duser.home="$work" -Dplugins.dir="$work/ImageJ" \
      -cp ImageJ/ij.jar ij.ImageJ -batch "$work/main-job.ijm" >log 2>&1 || true
    grep -q RESTORED log || fail "$(cat log)"
  done
  echo "The command line restores the sample on $name."
  "$java" -jar lacuna-cli.jar demo --width 192 --height 160 --output demo.png --overwrite >log 2>errors
  [ -s demo.png ] && [ ! -s errors ] || fail "$(cat log errors)"
  rm demo.png
done
echo "The release works outside the checkout."
