package lacuna.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
import lacuna.job.JobFacts;
import lacuna.ops.Version;

/** Collects and writes the JSON file of {@code --report}, which says what a run has done. */
final class JsonReport {
  private JsonReport() {}

  /** Returns the entries that every report starts with. */
  static Map<String, Object> start(ParsedArguments call) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("version", Version.number());
    entries.put("verb", call.verb.word());
    if (call.invocation.needsSource()) {
      entries.put("input", call.input().toString());
    }
    return entries;
  }

  /** Describes a command's run. */
  static Map<String, Object> of(
      ParsedArguments call, CommandInvocation invocation, CommandResults results) {
    Map<String, Object> entries = start(call);
    results.job().map(JobFacts::forReport).ifPresent(entries::putAll);
    results.tables().values().forEach(table -> entries.put("table", TableExport.rows(table)));
    entries.put("seconds", results.seconds());
    entries.put("macro", invocation.jobCall());
    entries.put("messages", results.messages());
    return entries;
  }

  /**
   * Combines the reports of a file's series (its independent images) into one. If there are
   * several, the result has their totals, and lists each one's own report under {@code series}.
   */
  static Map<String, Object> combine(List<Map<String, Object>> series) {
    Map<String, Object> all = new LinkedHashMap<>(series.get(0));
    if (series.size() == 1) {
      return all;
    }
    all.remove("choice");
    all.remove("estimated_rmse_by_channel");
    all.put("seconds", numbers(series, "seconds").sum());
    for (String key : series.get(0).keySet()) {
      if (key.endsWith("_pixels") || key.startsWith("blocks")) {
        all.replace(key, (long) numbers(series, key).sum());
      }
    }
    all.replace("iterations", (long) numbers(series, "iterations").max().orElse(0));
    all.replace(
        "converged", series.stream().allMatch(one -> Objects.equals(one.get("converged"), true)));
    double squares =
        series.stream()
            .mapToDouble(
                one -> number(one, "unknown_pixels") * Math.pow(number(one, "estimated_rmse"), 2))
            .sum();
    all.replace("estimated_rmse", Math.sqrt(squares / numbers(series, "unknown_pixels").sum()));
    List<Object> rows = new ArrayList<>();
    series.forEach(
        one -> rows.addAll((List<?>) one.getOrDefault("table", Collections.emptyList())));
    all.replace("table", rows);

    for (String key : new String[] {"defects", "left"}) {
      Map<Object, Long> counts = new TreeMap<>();
      for (Map<String, Object> one : series) {
        ((Map<?, ?>) one.getOrDefault(key, Collections.emptyMap()))
            .forEach((kind, count) -> counts.merge(kind, (Long) count, Long::sum));
      }
      all.replace(key, counts);
    }
    all.replace(
        "methods",
        IntStream.range(0, series.size())
            .mapToObj(n -> "Series " + (n + 1) + ": " + series.get(n).get("methods"))
            .collect(Collectors.joining(" ")));
    all.put("series", series);
    return all;
  }

  private static double number(Map<String, Object> report, String key) {
    return ((Number) report.getOrDefault(key, 0)).doubleValue();
  }

  private static DoubleStream numbers(List<Map<String, Object>> reports, String key) {
    return reports.stream().mapToDouble(report -> number(report, key));
  }

  static void claim(ParsedArguments call, AtomicOutputs outputs) {
    if (call.has("report")) {
      outputs.claim(call.path("report"));
    }
  }

  /** Writes the report if one was asked for. */
  static void write(Map<String, Object> entries, ParsedArguments call, AtomicOutputs outputs) {
    if (!call.has("report")) {
      return;
    }
    outputs.write(
        call.path("report"),
        out -> {
          JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
          write(entries, json);
          json.writeRaw('\n');
          json.flush();
        });
  }

  /** JSON has no infinity or NaN, so they become null. */
  private static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List) {
      json.writeStartArray();
      for (Object element : (List<?>) value) {
        write(element, json);
      }
      json.writeEndArray();
    } else if (value instanceof Double && !Double.isFinite((Double) value)) {
      json.writeNull();
    } else {
      json.writeObject(value);
    }
  }
}
