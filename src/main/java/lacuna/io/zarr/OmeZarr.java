package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.image.ImageMetadata;
import lacuna.io.FileNames;
import lacuna.ops.BadInputException;

/** An OME-Zarr image: its pyramid, axes and scales. A bare array counts as one of one level. */
final class OmeZarr implements ImageMetadata.StorageLayout {
  final Path root;
  private final boolean version3;

  /** The attributes of the root, all of them. */
  final ObjectNode attributes;

  /** The path of each level below the root. That of a bare array is empty. */
  final List<String> paths = new ArrayList<>();

  private final String name;
  private final JsonNode multiscale;
  private final List<ZarrArray> levels = new ArrayList<>();
  private final String letters;

  /**
   * Opens an image.
   *
   * @throws BadInputException if it is none, or cannot be read exactly
   */
  OmeZarr(Path path) {
    name = path.toString();
    root = imageOf(ZarrArchives.isArchive(path) ? ZarrArchives.root(path) : path);
    if (!hasMetadata(root)) {
      throw new BadInputException(name + " has no Zarr metadata. Name an OME-Zarr image's folder.");
    }
    version3 = Files.exists(root.resolve("zarr.json"));
    attributes = attributesOf(root);
    JsonNode multiscales = ome(attributes).path("multiscales");
    multiscale = multiscales.path(0);
    multiscale.path("datasets").forEach(level -> paths.add(level.path("path").asText()));
    for (JsonNode other : multiscales) {
      for (JsonNode level : other.path("datasets")) {
        if (!paths.contains(level.path("path").asText())) {
          throw new BadInputException(name + " has several pyramids. Keep one in its multiscales.");
        }
      }
    }
    if (paths.isEmpty()) {
      paths.add("");
    }
    letters = letters(metadata(paths.get(0)));
    for (String level : paths) {
      levels.add(new ZarrArray(root.resolve(level), metadata(level), letters));
    }
  }

  /**
   * Returns the image of a store in bioformats2raw's layout if it has only one, or else the store.
   */
  private static Path imageOf(Path store) {
    boolean container =
        ome(attributesOf(store)).has("bioformats2raw.layout")
            && !ome(attributesOf(store)).has("multiscales");
    return container && hasMetadata(store.resolve("0")) && !hasMetadata(store.resolve("1"))
        ? store.resolve("0")
        : store;
  }

  private static ObjectNode attributesOf(Path node) {
    return Files.exists(node.resolve("zarr.json"))
        ? JsonTrees.child(JsonTrees.read(node.resolve("zarr.json")), "attributes")
        : JsonTrees.read(node.resolve(".zattrs"));
  }

  /** Returns whether a path is the folder of a Zarr group or array, or a ZIP archive of one. */
  static boolean isZarr(Path path) {
    return (Files.isDirectory(path) && hasMetadata(path)) || ZarrArchives.holdsStore(path);
  }

  static boolean hasMetadata(Path path) {
    return Arrays.stream(new String[] {"zarr.json", ".zgroup", ".zarray"})
        .anyMatch(file -> Files.isRegularFile(path.resolve(file)));
  }

  /** Returns the part of some attributes that OME-Zarr defines. */
  static ObjectNode ome(ObjectNode attributes) {
    return attributes.path("ome").isObject() ? (ObjectNode) attributes.get("ome") : attributes;
  }

  private String arrayFile() {
    return version3 ? "zarr.json" : ".zarray";
  }

  private ObjectNode metadata(String path) {
    if (path.matches("(.*[/\\\\])?\\.\\.([/\\\\].*)?|[/\\\\].*|.*:.*")) {
      throw new BadInputException(name + " names a level outside itself: \"" + path + "\".");
    }
    ObjectNode metadata = JsonTrees.read(root.resolve(path).resolve(arrayFile()));
    if (metadata.has("shape")) {
      String found = version3 ? "" : separatorOnDisk(root.resolve(path));
      boolean misstated =
          !found.isEmpty() && !found.equals(metadata.path("dimension_separator").asText("."));
      return misstated ? metadata.put("dimension_separator", found) : metadata;
    }
    throw new BadInputException(
        path.isEmpty()
            ? name + " is a group, not an image. Name an image in it, such as " + name + "/0" + "."
            : name + " lacks its level \"" + path + "\". Copy it again.");
  }

  /**
   * Returns how a v2 array's chunks are named, or nothing if it has none. OME-Zarr 0.2 and 0.3 nest
   * them without saying so, and a chunk that is not found would count as empty.
   */
  private static String separatorOnDisk(Path array) {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(array)) {
      for (Path entry : entries) {
        if (FileNames.name(entry).matches("\\d+(\\.\\d+)+")) {
          return ".";
        } else if (FileNames.name(entry).matches("\\d+/?") && Files.isDirectory(entry)) {
          return "/";
        }
      }
      return "";
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + array, e);
    }
  }

  /** Returns a letter of xyczt for each axis, as OME-Zarr, Zarr v3 or xarray names them. */
  private String letters(JsonNode array) {
    int count = array.path("shape").size();
    JsonNode axes =
        multiscale.has("axes") ? multiscale.path("axes") : array.path("dimension_names");
    axes =
        axes.size() > 0 ? axes : attributesOf(root.resolve(paths.get(0))).path("_ARRAY_DIMENSIONS");
    String letters = ZarrAxes.letters(axes, count);
    if (letters.length() != count || letters.indexOf("x") < 0 || letters.indexOf("y") < 0) {
      throw new BadInputException(name + " must have the axes y and x, and at most t, c and z.");
    }
    return letters;
  }

  /** Returns the pyramid, from full resolution down. */
  List<ZarrArray> levels() {
    return Collections.unmodifiableList(levels);
  }

  /** Returns the folder that a level has in another image with this one's layout. */
  Path folder(Path otherRoot, int level) {
    return otherRoot.resolve(paths.get(level));
  }

  /** Returns a level's declared scale along an axis of the image, or NaN. */
  double scale(int level, int axis) {
    return scale(multiscale.path("datasets").path(level), axis, Double.NaN);
  }

  private double scale(JsonNode owner, int axis, double absent) {
    int stored = letters.indexOf(ChunkLayout.LETTERS.charAt(axis));
    double scale =
        owner.path("coordinateTransformations").findPath("scale").path(stored).asDouble();
    return scale > 0 && Double.isFinite(scale) ? scale : absent;
  }

  /** Returns the size of a voxel along an axis, in its {@link #unit}; or NaN. */
  double step(int axis) {
    return scale(0, axis) * scale(multiscale, axis, 1);
  }

  String unit(int axis) {
    return multiscale
        .path("axes")
        .path(letters.indexOf(ChunkLayout.LETTERS.charAt(axis)))
        .path("unit")
        .asText();
  }
}
