package lacuna.io.zarr;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.zarr.zarrjava.v3.Node;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import lacuna.ops.BadInputException;

/** Metadata as trees, so that what Lacuna does not know is kept. */
final class JsonTrees {
  /** It knows Zarr's codecs, and takes the bare NaN that Python writes. */
  static final ObjectMapper MAPPER =
      Node.makeObjectMapper()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS.mappedFeature());

  private JsonTrees() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** Returns the object in a file, or an empty one if there is no file. */
  static ObjectNode read(Path file) {
    try {
      JsonNode tree = Files.exists(file) ? MAPPER.readTree(Files.readAllBytes(file)) : object();
      if (tree instanceof ObjectNode) {
        return (ObjectNode) tree;
      }
      throw new BadInputException(file + " is not a JSON object. Restore it from a copy.");
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      String where =
          place == null
              ? ""
              : ", at line " + place.getLineNr() + " and column " + place.getColumnNr();
      throw new BadInputException(
          file + " is not valid JSON in UTF-8" + where + ". Mend it, or restore it from a copy.",
          e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file, e);
    }
  }

  static ObjectNode parse(String text) {
    try {
      return (ObjectNode) MAPPER.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Returns a text as the number, list or object that it spells in JSON, or else as a string. */
  static JsonNode typed(String text) {
    try {
      return text.matches("(?s)-?(0|[1-9]\\d*)(\\.\\d+)?([eE][-+]?\\d+)?|\\{.*}|\\[.*]")
          ? MAPPER.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(text)
          : TextNode.valueOf(text);
    } catch (JsonProcessingException e) {
      return TextNode.valueOf(text);
    }
  }

  /** Escapes all but ASCII, which is all that python3-zarr 2 reads. */
  static byte[] bytes(JsonNode tree) throws IOException {
    return MAPPER
        .writerWithDefaultPrettyPrinter()
        .with(JsonWriteFeature.ESCAPE_NON_ASCII)
        .writeValueAsBytes(tree);
  }

  /** Returns a member that is an object, adding it if it is absent. */
  static ObjectNode child(ObjectNode parent, String name) {
    return parent.path(name).isObject() ? (ObjectNode) parent.get(name) : parent.putObject(name);
  }
}
