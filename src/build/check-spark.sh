#!/bin/bash
# Runs inpaint and detect through spark-submit, with two executor processes on loopback, and checks
# that they give the bytes of an in-process run. With --kill, one executor is killed midway.
# Needs target/lacuna-cli.jar, python3-zarr and procps.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
driver=
trap '[ -z "$driver" ] || kill "$driver" 2>/dev/null || true; rm -rf "$work"' EXIT

mvn -B -q -Pspark -Dmaven.test.skip package
/usr/bin/python3 -B src/build/volume.py make "$work" 128 512

# Spark's jars from Maven are all that a Spark installation needs for this.
export SPARK_HOME=$work/spark SPARK_SCALA_VERSION=2.12 SPARK_LOCAL_IP=127.0.0.1
export SPARK_LOCAL_HOSTNAME=127.0.0.1
mkdir -p "$SPARK_HOME/conf"
ln -s "$PWD/target/spark/jars" "$SPARK_HOME/jars"
touch "$SPARK_HOME/RELEASE"
opens=()
for package in java.lang java.lang.invoke java.io java.net java.nio java.util sun.nio.ch; do
  opens+=("--add-opens=java.base/$package=ALL-UNNAMED")
done

submit() {
  java "${opens[@]}" -cp "$SPARK_HOME/jars/*" org.apache.spark.deploy.SparkSubmit \
    --master 'local-cluster[2,1,512]' --conf spark.executor.memory=512m \
    --conf spark.driver.host=127.0.0.1 --conf spark.driver.bindAddress=127.0.0.1 \
    --conf spark.ui.enabled=false --conf spark.master.rest.enabled=false \
    --conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.cores.max=2 \
    --conf spark.local.dir="$work/local" \
    target/lacuna-spark.jar "$@" >"$work/spark.log" 2>&1 &
  driver=$!
}

finish() {
  wait "$driver" || { tail -n 40 "$work/spark.log"; exit 1; }
  driver=
  executors=$(sed -n 's/.*Finished task .*(executor \([0-9]*\)).*/\1/p' "$work/spark.log" | sort -u | wc -l)
  [ "$executors" -ge 2 ] || { echo "Only $executors executor did any work."; exit 1; }
}

kill_an_executor() {
  until [ -e "$work/spark.zarr.partial/journal/fill-5.zip" ]; do
    kill -0 "$driver"
    sleep 0.05
  done
  kill -9 "$(pgrep -P "$driver" -f CoarseGrainedExecutorBackend | head -n 1)"
}

fill=(inpaint "$work/in.zarr" --mask "$work/mask.zarr" --block 1048576)
java -jar target/lacuna-cli.jar "${fill[@]}" --output "$work/local.zarr" >/dev/null
submit "${fill[@]}" --output "$work/spark.zarr"
[ "${1:-}" != --kill ] || kill_an_executor
finish
[ "${1:-}" != --kill ] || grep -m 1 'Lost executor' "$work/spark.log"
diff -r "$work/local.zarr" "$work/spark.zarr"
/usr/bin/python3 -B src/build/volume.py check "$work" spark.zarr

search=(detect "$work/in.zarr" --saturated --lines=false --spots=false --block 131072)
java -jar target/lacuna-cli.jar "${search[@]}" --output "$work/local-mask.zarr" >/dev/null
submit "${search[@]}" --output "$work/spark-mask.zarr"
finish
diff -r "$work/local-mask.zarr" "$work/spark-mask.zarr"
echo "Spark gave the in-process results."
