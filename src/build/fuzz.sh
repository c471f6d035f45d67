#!/bin/bash
# Fuzzes the readers and writers of files with Jazzer, for so many seconds (default 600), with 256 MB
# of heap and 20 s for each input. What it finds is left in target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/../.."

fuzz=target/fuzz
mkdir -p $fuzz/corpus
mvn -q -B test-compile dependency:build-classpath -Dmdep.outputFile=$fuzz/classpath.txt
for part in jazzer jazzer-api; do
  mvn -q -B dependency:copy -Dartifact=com.code-intelligence:$part:0.24.0 -DoutputDirectory=$fuzz/jazzer
done
java=(java -Xmx256m -Djava.awt.headless=true -cp "$fuzz/jazzer/*:target/classes:target/test-classes:$(cat $fuzz/classpath.txt)")

"${java[@]}" lacuna.io.ParserFuzzer $fuzz/corpus
"${java[@]}" com.code_intelligence.jazzer.Jazzer --target_class=lacuna.io.ParserFuzzer \
  --instrumentation_includes='lacuna.io.**' --reproducer_path=$fuzz -artifact_prefix=$fuzz/ \
  -max_total_time="${1:-600}" -timeout=20 -max_len=16384 $fuzz/corpus
