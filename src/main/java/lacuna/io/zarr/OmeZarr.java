package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import lacuna.io.SampleType;
import lacuna.ops.BadInputException;

/** An OME-Zarr image: its pyramid, axes and scales. A bare array counts as one of one level. */
public final class OmeZarr {
  final Path root;
  final boolean version3;

  /** The attributes of the root, all of them. */
  final ObjectNode attributes;

  /** The path of each level below the root. That of a bare array is empty. */
  final List<String> paths = new ArrayList<>();

  private final JsonNode multiscale;
  private final List<ZarrArray> levels = new ArrayList<>();
  private final String letters;

  /**
   * Opens an image.
   *
   * @throws BadInputException if it is none, or cannot be read exactly
   */
  public OmeZarr(Path root) {
    this.root = root;
    if (!isZarr(root)) {
      throw new BadInputException(root + " has no Zarr metadata. Name an OME-Zarr image's folder.");
    }
    version3 = Files.exists(root.resolve("zarr.json"));
    attributes =
        version3
            ? JsonTrees.child(JsonTrees.read(root.resolve("zarr.json")), "attributes")
            : JsonTrees.read(root.resolve(".zattrs"));
    JsonNode multiscales = ome(attributes).path("multiscales");
    multiscale = multiscales.path(0);
    multiscale.path("datasets").forEach(level -> paths.add(level.path("path").asText()));
    if (!paths.containsAll(multiscales.findValuesAsText("path"))) {
      throw new BadInputException(root + " has several pyramids. Keep one in its multiscales.");
    }
    if (paths.isEmpty()) {
      paths.add("");
    }
    letters = letters(metadata(paths.get(0)));
    for (String path : paths) {
      levels.add(new ZarrArray(root.resolve(path), metadata(path), letters));
    }
  }

  /** Returns whether a path is the folder of a Zarr group or array. */
  public static boolean isZarr(Path path) {
    return Arrays.stream(new String[] {"zarr.json", ".zgroup", ".zarray"})
        .anyMatch(name -> Files.isRegularFile(path.resolve(name)));
  }

  /** Returns the part of some attributes that OME-Zarr defines. */
  static ObjectNode ome(ObjectNode attributes) {
    return attributes.path("ome").isObject() ? (ObjectNode) attributes.get("ome") : attributes;
  }

  String arrayFile() {
    return version3 ? "zarr.json" : ".zarray";
  }

  private ObjectNode metadata(String path) {
    if (path.matches("(.*[/\\\\])?\\.\\.([/\\\\].*)?|[/\\\\].*|.*:.*")) {
      throw new BadInputException(root + " names a level outside itself: \"" + path + "\".");
    }
    ObjectNode metadata = JsonTrees.read(root.resolve(path).resolve(arrayFile()));
    if (metadata.has("shape")) {
      return metadata;
    }
    throw new BadInputException(
        path.isEmpty()
            ? root
                + " is a group, not an image. Name an image in it, such as "
                + root.resolve("0")
                + "."
            : root + " lacks its level \"" + path + "\". Copy it again.");
  }

  /** Returns a letter of xyczt for each axis, by its name, else its type, else its place. */
  private String letters(JsonNode array) {
    int count = array.path("shape").size();
    JsonNode axes =
        multiscale.has("axes") ? multiscale.path("axes") : array.path("dimension_names");
    StringBuilder letters = new StringBuilder();
    for (int i = count - 1; i >= 0 && count <= XycztBox.AXES; i--) {
      String name = axes.path(i).path("name").asText(axes.path(i).asText(""));
      String type = axes.path(i).path("type").asText();
      String wish = type.equals("time") ? "t" : type.equals("channel") ? "c" : "";
      if (wish.isEmpty()) {
        boolean other = axes.path(i).isObject() && !type.equals("space");
        wish = name.matches("[xyczt]") ? name : other ? "ct" : "xyzct";
      }
      wish.chars()
          .filter(letter -> letters.indexOf(String.valueOf((char) letter)) < 0)
          .findFirst()
          .ifPresent(letter -> letters.insert(0, (char) letter));
    }
    if (letters.length() != count || letters.indexOf("x") < 0 || letters.indexOf("y") < 0) {
      throw new BadInputException(root + " must have the axes y and x, and at most t, c and z.");
    }
    return letters.toString();
  }

  /** Returns the pyramid, from full resolution down. */
  public List<ZarrArray> levels() {
    return Collections.unmodifiableList(levels);
  }

  /** Returns the folder that a level has in another image with this one's layout. */
  public Path folder(Path otherRoot, int level) {
    return otherRoot.resolve(paths.get(level));
  }

  /** Returns a level's declared scale along an axis of a {@link XycztBox}, or NaN. */
  public double scale(int level, int axis) {
    return scale(multiscale.path("datasets").path(level), axis, Double.NaN);
  }

  private double scale(JsonNode owner, int axis, double absent) {
    int stored = letters.indexOf(XycztBox.LETTERS.charAt(axis));
    double scale =
        owner.path("coordinateTransformations").findPath("scale").path(stored).asDouble();
    return scale > 0 && Double.isFinite(scale) ? scale : absent;
  }

  /** Returns the size of a voxel along XYCZT, relative to x. Channels and time count as 1. */
  public double[] spacing() {
    double[] spacing = {1, 1, 1, 1, 1};
    for (int axis : new int[] {XycztBox.Y, XycztBox.Z}) {
      double ratio = length(axis) / length(XycztBox.X);
      spacing[axis] = Double.isNaN(ratio) ? 1 : ratio;
    }
    return spacing;
  }

  private double length(int axis) {
    String[] units = {"pico", "angstrom", "nano", "micro", "milli", "centi", "meter"};
    double[] microns = {1e-6, 1e-4, 1e-3, 1, 1e3, 1e4, 1e6};
    int stored = letters.indexOf(XycztBox.LETTERS.charAt(axis));
    String unit = multiscale.path("axes").path(stored).path("unit").asText();
    double length = scale(0, axis) * scale(multiscale, axis, 1);
    for (int i = 0; i < units.length; i++) {
      length *= unit.startsWith(units[i]) ? microns[i] : 1;
    }
    return length;
  }

  /** Returns whether the image is a colour picture: three 8-bit channels in red, green and blue. */
  public boolean isRgb() {
    JsonNode channels = ome(attributes).path("omero").path("channels");
    return levels.get(0).type() == SampleType.UINT8
        && levels.get(0).bounds().size(XycztBox.C) == 3
        && String.join("", channels.findValuesAsText("color"))
            .equalsIgnoreCase("FF000000FF000000FF");
  }
}
