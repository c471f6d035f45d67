package lacuna.io.zarr.next;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.zarr.zarrjava.ZarrException;
import java.util.ArrayList;
import java.util.List;

/**
 * Restates a Zarr v2 array's metadata as v3, which describes the same chunks. zarr-java's own v2
 * classes lack gzip, zstd and big-endian types, and ignore Fortran order.
 */
final class ZarrV2Metadata {
  private ZarrV2Metadata() {}

  static ObjectNode asVersion3(JsonNode old) throws ZarrException {
    String dtype = old.path("dtype").asText();
    if (!dtype.matches("[<>|=](b1|[iu][1248]|f[248])")) {
      throw new ZarrException("its type is " + old.path("dtype"));
    }

    int bytes = dtype.charAt(2) - '0';
    String[] kinds = {"bool", "int" + 8 * bytes, "uint" + 8 * bytes, "float" + 8 * bytes};
    ObjectNode array = JsonTrees.object().put("zarr_format", 3).put("node_type", "array");
    array.put("data_type", kinds["biuf".indexOf(dtype.charAt(1))]);
    array.set("shape", old.path("shape"));
    array.set("fill_value", old.path("fill_value"));
    named(array.putObject("chunk_grid"), "regular").set("chunk_shape", old.path("chunks"));
    named(array.putObject("chunk_key_encoding"), "v2")
        .put("separator", old.path("dimension_separator").asText("."));
    ArrayNode codecs = array.putArray("codecs");
    if (old.path("order").asText().equals("F")) {
      ArrayNode order = named(codecs.addObject(), "transpose").putArray("order");
      for (int axis = old.path("shape").size() - 1; axis >= 0; axis--) {
        order.add(axis);
      }
    }
    named(codecs.addObject(), "bytes").put("endian", dtype.charAt(0) == '>' ? "big" : "little");
    List<JsonNode> steps = new ArrayList<>();
    old.path("filters").forEach(steps::add);
    steps.add(old.path("compressor"));
    for (JsonNode step : steps) {
      if (step.isObject()) {
        named(codecs.addObject(), step.path("id").asText()).setAll((ObjectNode) step);
      }
    }
    return array;
  }

  /** Names an extension, and returns its configuration. */
  static ObjectNode named(ObjectNode extension, String name) {
    return extension.put("name", name).putObject("configuration");
  }
}
