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
import java.util.stream.DoubleStream;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.ops.DefectReport;
import lacuna.ops.Report;
import lacuna.ops.Version;

/** The JSON that {@code --report} writes. */
final class JsonReport {
  private JsonReport() {}

  /** Returns the entries that every report starts with. */
  static Map<String, Object> start(ParsedArguments call) {
    Map<String, Object> entries = new LinkedHashMap<>();
    entries.put("version", Version.number());
    entries.put("verb", call.verb.word());
    if (call.invocation.needsSource()) {
      entries.put("input", FileNames.text(call.input()));
    }
    return entries;
  }

  /** Describes a run that began at some {@link System#nanoTime} and has just ended. */
  static Map<String, Object> of(
      ParsedArguments call, CommandInvocation invocation, CommandResults results, long started) {
    double seconds = (System.nanoTime() - started) / 1e9;
    Map<String, Object> entries = start(call);
    if (results.report().isPresent()) {
      Report report = results.report().get();
      entries.put("method", report.method().key());
      entries.put("parameters", report.parameters());
      entries.put("unknown_pixels", report.unknownPixels());
      entries.put("iterations", report.iterations());
      entries.put("converged", report.converged());
      report.estimatedRmse().ifPresent(rmse -> entries.put("estimated_rmse", rmse));
      report.choice().ifPresent(choice -> entries.put("choice", choice));
    }
    if (results.defects().isPresent()) {
      DefectReport found = results.defects().get();
      entries.put("defects", found.counts());
      entries.put("left", found.left());
      if (results.report().isPresent()) {
        entries.put(
            "corrected_pixels", Long.parseLong(results.image().getProp("Lacuna.corrected")));
      }
    }
    results.tables().values().forEach(table -> entries.put("table", TableExport.rows(table)));
    entries.put("seconds", seconds);
    entries.put("macro", invocation.macroCall());
    entries.put("messages", results.messages());
    return entries;
  }

  /** Returns the report of a file's series together. If there are several, it lists each one's. */
  static Map<String, Object> combine(List<Map<String, Object>> series) {
    Map<String, Object> all = new LinkedHashMap<>(series.get(0));
    if (series.size() == 1) {
      return all;
    }
    all.remove("choice");
    all.put("seconds", numbers(series, "seconds").sum());
    all.replace("unknown_pixels", (long) numbers(series, "unknown_pixels").sum());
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
    all.replace("corrected_pixels", (long) numbers(series, "corrected_pixels").sum());
    for (String key : new String[] {"defects", "left"}) {
      Map<Object, Long> counts = new TreeMap<>();
      for (Map<String, Object> one : series) {
        ((Map<?, ?>) one.getOrDefault(key, Collections.emptyMap()))
            .forEach((kind, count) -> counts.merge(kind, (Long) count, Long::sum));
      }
      all.replace(key, counts);
    }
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
