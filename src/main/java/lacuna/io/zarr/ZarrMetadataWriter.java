package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import lacuna.io.AtomicFile;

/**
 * Writes all of a result but its chunks: as a copy of the source's, or for a mask of the source.
 */
public final class ZarrMetadataWriter {
  /** The root attribute that lists, oldest first, what Lacuna has done to an image. */
  private static final String PROVENANCE = "lacuna";

  private final OmeZarr source;
  private final Path target;
  private final Path scratch;

  public ZarrMetadataWriter(OmeZarr source, Path target, Path scratch) {
    this.source = source;
    this.target = target;
    this.scratch = scratch;
  }

  /** Returns the 8-bit array of a mask that has a level's shape, chunks and shards. */
  public ZarrArray maskArray(int level) {
    ZarrArray like = source.levels().get(level);
    ObjectNode array = JsonTrees.parse(like.json).put("fill_value", 0);
    array.remove("attributes");
    if (source.version3) {
      array.put("data_type", "uint8");
      boolean sharded = like.storage().index != null;
      ObjectNode owner = sharded ? (ObjectNode) array.at("/codecs/0/configuration") : array;
      ArrayNode codecs = owner.putArray("codecs");
      codecs.addObject().put("name", "bytes");
      ZarrV2Metadata.named(codecs.addObject(), "gzip").put("level", 1);
    } else {
      array.put("dtype", "|u1").put("order", "C");
      array.putObject("compressor").put("id", "gzip").put("level", 1);
    }
    return new ZarrArray(source.folder(target, level), array, like.letters);
  }

  /** Describes a mask, with the source's axes and scales. */
  public void writeMask(Map<String, Object> provenance) throws IOException {
    ObjectNode attributes = JsonTrees.object();
    ObjectNode from = OmeZarr.ome(source.attributes);
    ObjectNode to = source.attributes.has("ome") ? attributes.putObject("ome") : attributes;
    to.setAll(from.deepCopy().retain("version", "multiscales"));
    for (JsonNode multiscale : to.path("multiscales")) {
      ((ObjectNode) multiscale).put("type", "max").remove("metadata");
    }
    for (int level = 0; level < source.paths.size(); level++) {
      Path folder = source.folder(target, level);
      write(folder.resolve(source.arrayFile()), JsonTrees.parse(maskArray(level).json));
      for (Path group = folder.getParent();
          group != null && group.startsWith(target);
          group = group.getParent()) {
        ObjectNode json = JsonTrees.object().put("zarr_format", source.version3 ? 3 : 2);
        write(
            group.resolve(source.version3 ? "zarr.json" : ".zgroup"),
            source.version3 ? json.put("node_type", "group") : json);
      }
    }
    writeRoot(JsonTrees.read(target.resolve("zarr.json")), attributes, provenance);
  }

  /** Copies the source's metadata and whatever else it holds, such as labels. */
  public void writeCopy(Map<String, Object> provenance) throws IOException {
    copy(source.root, target);
    writeRoot(
        JsonTrees.read(source.root.resolve("zarr.json")), source.attributes.deepCopy(), provenance);
  }

  private void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    if (source.paths.stream()
        .anyMatch(path -> source.root.resolve(path).normalize().equals(from.normalize()))) {
      for (String name : new String[] {source.arrayFile(), ".zattrs"}) {
        if (Files.exists(from.resolve(name))) {
          AtomicFile.write(to.resolve(name), scratch, Files.readAllBytes(from.resolve(name)));
        }
      }
      return;
    }
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(from)) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        if (Files.isDirectory(entry)) {
          copy(entry, to.resolve(name));
        } else {
          Files.copy(entry, to.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  private void writeRoot(ObjectNode node, ObjectNode attributes, Map<String, Object> provenance)
      throws IOException {
    JsonNode earlier = attributes.path(PROVENANCE);
    ArrayNode history = earlier.isArray() ? (ArrayNode) earlier : attributes.putArray(PROVENANCE);
    history.add(JsonTrees.MAPPER.<JsonNode>valueToTree(provenance));
    if (source.version3) {
      node.set("attributes", attributes);
      write(target.resolve("zarr.json"), node);
      return;
    }
    write(target.resolve(".zattrs"), attributes);
    ObjectNode consolidated = JsonTrees.read(target.resolve(".zmetadata"));
    if (consolidated.has("metadata")) {
      JsonTrees.child(consolidated, "metadata").set(".zattrs", attributes);
      write(target.resolve(".zmetadata"), consolidated);
    }
  }

  private void write(Path file, JsonNode json) throws IOException {
    AtomicFile.write(file, scratch, JsonTrees.bytes(json));
  }
}
