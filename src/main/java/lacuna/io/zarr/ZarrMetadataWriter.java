package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import lacuna.image.LazyImage;
import lacuna.io.AtomicFile;
import lacuna.io.FileNames;
import lacuna.ops.BadInputException;
import org.jspecify.annotations.Nullable;

/** Writes all of a store but its chunks. */
final class ZarrMetadataWriter {
  private static final String OME_XML = "OME/METADATA.ome.xml";

  private final LazyImage image;
  private final List<ZarrArray> levels;
  private final Path target;
  private final boolean version3;

  ZarrMetadataWriter(LazyImage image, List<ZarrArray> levels, Path target) {
    this.image = image;
    this.levels = levels;
    this.target = target;
    version3 = levels.get(0).json.path("zarr_format").asInt() != 2;
  }

  /** Writes the metadata, after that of the store whose layout the image has, if there is one. */
  void write(@Nullable OmeZarr source) throws IOException {
    // A run that was killed may have left chunks under their temporary names.
    try (DirectoryStream<Path> left =
        Files.newDirectoryStream(target, AtomicFile.TEMPORARY_NAMES)) {
      for (Path file : left) {
        Files.deleteIfExists(file);
      }
    }
    if (source == null) {
      writeArray(0, target.resolve("0"));
      writeRoot(ZarrAttributes.describe(image, levels.get(0).letters));
    } else if (image.metadata.annotation) {
      writeMap(source);
    } else {
      writeCopy(source);
    }
  }

  /** Describes a level, and makes groups of the folders above it. */
  private void writeArray(int level, Path folder) throws IOException {
    write(folder.resolve(arrayFile()), levels.get(level).json);
    for (Path group = folder.getParent();
        group != null && group.startsWith(target);
        group = group.getParent()) {
      writeGroup(group);
    }
  }

  private String arrayFile() {
    return version3 ? "zarr.json" : ".zarray";
  }

  /** Describes a mask or a map whose levels hold maxima, with the source's axes and scales. */
  private void writeMap(OmeZarr source) throws IOException {
    ObjectNode attributes = JsonTrees.object();
    ObjectNode to = source.attributes.has("ome") ? attributes.putObject("ome") : attributes;
    to.setAll(
        OmeZarr.ome(source.attributes)
            .deepCopy()
            .retain("version", "multiscales", "_ARRAY_DIMENSIONS"));
    for (JsonNode multiscale : to.path("multiscales")) {
      ((ObjectNode) multiscale).put("type", "max").remove("metadata");
    }
    for (int level = 0; level < levels.size(); level++) {
      writeArray(level, source.folder(target, level));
    }
    writeRoot(attributes);
  }

  /** Copies the source's metadata and whatever else it holds, such as labels. */
  private void writeCopy(OmeZarr source) throws IOException {
    copy(source, source.root, target);
    copyOmeXml(source);
    for (int level = 0; level < levels.size(); level++) {
      Path file = source.folder(target, level).resolve(arrayFile());
      if (!JsonTrees.read(file).equals(levels.get(level).json)) {
        write(file, levels.get(level).json);
        // Consolidated metadata is only a cache, and would still describe the source.
        Files.deleteIfExists(target.resolve(".zmetadata"));
        if (version3) {
          write(
              target.resolve("zarr.json"),
              JsonTrees.read(target.resolve("zarr.json")).without("consolidated_metadata"));
        }
      }
    }
    writeRoot(source.attributes.deepCopy());
  }

  /**
   * bioformats2raw keeps the acquisition's OME-XML above the image: in a plate, three groups above.
   */
  private void copyOmeXml(OmeZarr source) throws IOException {
    Path xml = target.resolve(OME_XML);
    Path group = source.root.toAbsolutePath().normalize().getParent();
    for (int up = 0;
        up < 3 && group != null && OmeZarr.hasMetadata(group) && !Files.exists(xml);
        up++, group = group.getParent()) {
      if (Files.isRegularFile(group.resolve(OME_XML))) {
        writeGroup(target.resolve("OME"));
        AtomicFile.write(xml, target, Files.readAllBytes(group.resolve(OME_XML)));
      }
    }
  }

  private void writeGroup(Path group) throws IOException {
    ObjectNode json = JsonTrees.object().put("zarr_format", version3 ? 3 : 2);
    write(
        group.resolve(version3 ? "zarr.json" : ".zgroup"),
        version3 ? json.put("node_type", "group") : json);
  }

  private void copy(OmeZarr source, Path from, Path to) throws IOException {
    Files.createDirectories(to);
    if (source.paths.stream()
        .anyMatch(path -> target.resolve(path).normalize().equals(to.normalize()))) {
      for (String name : new String[] {arrayFile(), ".zattrs"}) {
        if (Files.exists(from.resolve(name))) {
          AtomicFile.write(to.resolve(name), target, Files.readAllBytes(from.resolve(name)));
        }
      }
      return;
    }
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(from)) {
      for (Path entry : entries) {
        Path copy = FileNames.resolve(to, FileNames.name(entry));
        if (!to.toAbsolutePath()
            .normalize()
            .equals(copy.toAbsolutePath().normalize().getParent())) {
          throw new BadInputException(
              ZarrArchives.text(entry)
                  + " lies outside its store. Unpack the archive, and check it.");
        } else if (Files.isDirectory(entry)) {
          copy(source, entry, copy);
        } else {
          Files.copy(entry, copy, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  private void writeRoot(ObjectNode attributes) throws IOException {
    ZarrAttributes.declare(image.metadata, attributes);
    if (version3) {
      write(
          target.resolve("zarr.json"),
          JsonTrees.read(target.resolve("zarr.json")).set("attributes", attributes));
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
    AtomicFile.write(file, target, JsonTrees.bytes(json));
  }
}
