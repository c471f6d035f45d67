package lacuna.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandResults;
import lacuna.io.AtomicOutputs;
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
    if (call.form.needsSource()) {
      entries.put("input", call.input().toString());
    }
    return entries;
  }

  /** Describes a run that began at some {@link System#nanoTime} and has just ended. */
  static Map<String, Object> of(
      ParsedArguments call, CommandForm form, CommandResults results, long started) {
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
    results.tables().values().forEach(table -> entries.put("table", TableExport.rows(table)));
    entries.put("seconds", seconds);
    entries.put("macro", form.macroCall());
    entries.put("messages", results.messages());
    return entries;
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
