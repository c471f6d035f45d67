package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import lacuna.io.AtomicFile;
import lacuna.io.FileNames;
import lacuna.ops.BadInputException;

/**
 * Writes all of a result but its chunks: as a copy of the source's, or for a mask of the source.
 */
public final class ZarrMetadataWriter {
  /** The root attribute that lists, oldest first, what Lacuna has done to an image. */
  static final String PROVENANCE = "lacuna";

  private static final String OME_XML = "OME/METADATA.ome.xml";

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
    ObjectNode array = retyped(level, "uint8", "|u1").put("fill_value", 0);
    array.remove("attributes");
    return arrayAt(level, array);
  }

  /** Returns a 32-bit float array that has a level's shape, chunks and shards. */
  public ZarrArray floatArray(int level) {
    return arrayAt(level, retyped(level, "float32", "<f4").put("fill_value", 0));
  }

  /** Returns a level's metadata with another sample type, as Zarr v3 and v2 name it, in gzip. */
  private ObjectNode retyped(int level, String dataType, String dtype) {
    ZarrArray like = source.levels().get(level);
    ObjectNode array = JsonTrees.parse(like.json);
    if (source.version3) {
      array.put("data_type", dataType);
      boolean sharded = like.storage().index != null;
      ObjectNode owner = sharded ? (ObjectNode) array.at("/codecs/0/configuration") : array;
      ArrayNode codecs = owner.putArray("codecs");
      ZarrV2Metadata.named(codecs.addObject(), "bytes").put("endian", "little");
      ZarrV2Metadata.named(codecs.addObject(), "gzip").put("level", 1);
    } else {
      array.put("dtype", dtype).put("order", "C").putNull("filters");
      array.putObject("compressor").put("id", "gzip").put("level", 1);
    }
    return array;
  }

  private ZarrArray arrayAt(int level, ObjectNode array) {
    return new ZarrArray(source.folder(target, level), array, source.levels().get(level).letters);
  }

  /** Describes a mask or a map whose levels hold maxima, with the source's axes and scales. */
  public void writeMap(List<ZarrArray> levels, Map<String, Object> provenance) throws IOException {
    ObjectNode attributes = JsonTrees.object();
    ObjectNode from = OmeZarr.ome(source.attributes);
    ObjectNode to = source.attributes.has("ome") ? attributes.putObject("ome") : attributes;
    to.setAll(from.deepCopy().retain("version", "multiscales"));
    for (JsonNode multiscale : to.path("multiscales")) {
      ((ObjectNode) multiscale).put("type", "max").remove("metadata");
    }
    for (int level = 0; level < source.paths.size(); level++) {
      Path folder = source.folder(target, level);
      write(folder.resolve(source.arrayFile()), JsonTrees.parse(levels.get(level).json));
      for (Path group = folder.getParent();
          group != null && group.startsWith(target);
          group = group.getParent()) {
        writeGroup(group);
      }
    }
    writeRoot(JsonTrees.read(target.resolve("zarr.json")), attributes, provenance);
  }

  /**
   * Copies the source's metadata and whatever else it holds, such as labels.
   *
   * @param levels the result's arrays, which may have another sample type than the source's
   */
  public void writeCopy(List<ZarrArray> levels, Map<String, Object> provenance) throws IOException {
    copy(source.root, target);
    ObjectNode root = JsonTrees.read(source.root.resolve("zarr.json"));
    copyOmeXml();
    JsonNode stated = JsonTrees.read(source.folder(target, 0).resolve(source.arrayFile()));
    boolean renamedChunks =
        !stated
            .path("dimension_separator")
            .equals(JsonTrees.parse(levels.get(0).json).path("dimension_separator"));
    if (renamedChunks || levels.get(0).type() != source.levels().get(0).type()) {
      for (int level = 0; level < levels.size(); level++) {
        Path file = source.folder(target, level).resolve(source.arrayFile());
        write(file, JsonTrees.parse(levels.get(level).json));
      }
      // Consolidated metadata is only a cache, and would still describe the source.
      Files.deleteIfExists(target.resolve(".zmetadata"));
      root = JsonTrees.read(target.resolve("zarr.json"));
      root.remove("consolidated_metadata");
    }
    writeRoot(root, source.attributes.deepCopy(), provenance);
  }

  /**
   * bioformats2raw keeps the acquisition's OME-XML above the image: in a plate, three groups above.
   */
  private void copyOmeXml() throws IOException {
    Path xml = target.resolve(OME_XML);
    Path group = source.root.toAbsolutePath().normalize().getParent();
    for (int up = 0;
        up < 3 && group != null && OmeZarr.hasMetadata(group) && !Files.exists(xml);
        up++, group = group.getParent()) {
      if (Files.isRegularFile(group.resolve(OME_XML))) {

        AtomicFile.write(xml, scratch, Files.readAllBytes(group.resolve(OME_XML)));
        writeGroup(target.resolve("OME"));
      }
    }
  }

  private void writeGroup(Path group) throws IOException {
    ObjectNode json = JsonTrees.object().put("zarr_format", source.version3 ? 3 : 2);
    write(
        group.resolve(source.version3 ? "zarr.json" : ".zgroup"),
        source.version3 ? json.put("node_type", "group") : json);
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
        Path copy = FileNames.resolve(to, FileNames.name(entry));
        if (!copy.normalize().startsWith(to.normalize())) {
          throw new BadInputException(
              ZarrArchives.text(entry)
                  + " lies outside its store. Unpack the archive, and check it.");
        } else if (Files.isDirectory(entry)) {
          copy(entry, copy);
        } else {
          Files.copy(entry, copy, StandardCopyOption.REPLACE_EXISTING);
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
