package lacuna.io.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import lacuna.image.SampleType;
import lacuna.io.AtomicFile;
import lacuna.io.FileImage;
import lacuna.io.FileMetadata;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.LengthUnits;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;
import lacuna.ops.BadInputException;

/** An OME-Zarr as an image in memory, for a run whose input or output is of another format. */
public final class ZarrFormat implements ImageFormat {
  private static final int CHUNK_SIDE = 512;
  private static final List<String> RGB = Arrays.asList("FF0000", "00FF00", "0000FF");

  @Override
  public String name() {
    return "OME-Zarr";
  }

  /** A folder run passes over stores, as it does over other subfolders. */
  @Override
  public List<String> extensions() {
    return Collections.emptyList();
  }

  @Override
  public boolean recognises(String start, Path file) {
    return OmeZarr.isZarr(file);
  }

  /** Opens the full-size level of a store. */
  @Override
  public ImageSource open(Path path) {
    OmeZarr store = new OmeZarr(path);
    return ImageSource.of(path, () -> read(store));
  }

  private static FileImage read(OmeZarr store) throws UnreadableFileException {
    ZarrArray array = store.levels().get(0);
    long[] size = array.bounds().size();
    FileImage.requirePlane(size[XycztBox.X], size[XycztBox.Y]);
    StackExtent extent =
        new StackExtent("CZT", size[XycztBox.C], size[XycztBox.Z], size[XycztBox.T]);
    SampleType type = array.type() == SampleType.BOOL ? SampleType.UINT8 : array.type();
    FileImage.requireMemory(type, size[XycztBox.X], size[XycztBox.Y], extent.pages());
    Object[] planes = new Object[extent.pages()];
    Arrays.setAll(planes, n -> type.allocate((int) (size[XycztBox.X] * size[XycztBox.Y])));
    for (XycztBox chunk : array.chunks().cells(array.bounds())) {
      BoxSamples samples = array.readOnce(chunk);
      for (int k = 0; k < chunk.planes(); k++) {
        int n =
            extent.position(
                (int) chunk.position(k, XycztBox.C),
                (int) chunk.position(k, XycztBox.Z),
                (int) chunk.position(k, XycztBox.T));
        block(array, n, planes[n]).paste(samples, chunk);
      }
    }
    FileMetadata metadata = new FileMetadata();
    double[] microns = {
      store.length(XycztBox.X), store.length(XycztBox.Y), store.length(XycztBox.Z)
    };
    LengthUnits.setVoxel(
        metadata.calibration,
        store.unit(XycztBox.X).isEmpty() ? "pixel" : LengthUnits.MICROMETRE,
        microns[0],
        microns[1],
        microns[2]);
    metadata.rgb = store.isRgb();
    metadata.colour = metadata.rgb;
    OmeZarr.ome(store.attributes)
        .at("/omero/channels")
        .forEach(channel -> metadata.channelNames.add(channel.path("label").asText()));
    if (store.attributes.has(ZarrMetadataWriter.PROVENANCE)) {
      metadata.addInfo("Earlier fills: " + store.attributes.get(ZarrMetadataWriter.PROVENANCE));
    }
    return new FileImage(
        type, (int) size[XycztBox.X], (int) size[XycztBox.Y], extent, n -> planes[n], metadata);
  }

  /** Returns a block that shares the array of one plane. */
  private static BoxSamples block(ZarrArray array, int index, Object plane) {
    XycztBox all = array.bounds();
    XycztBox box =
        new XycztBox(
            axis -> axis <= XycztBox.Y ? 0 : all.position(index, axis),
            axis -> axis <= XycztBox.Y ? all.size(axis) : all.position(index, axis) + 1);
    return new BoxSamples(box, array.type(), plane, BoxSamples.PLAIN_ORDER);
  }

  /** Writes an OME-Zarr 0.4 of one level, in gzip, by way of a scratch folder. */
  public static void writeStore(
      FileImage image, Map<String, Object> provenance, Path folder, Path scratch)
      throws IOException {
    if (image.metadata.indexed) {
      throw new BadInputException(
          "OME-Zarr cannot hold indexed colours. Let the output end in .tif.");
    }
    long[] size = {image.width, image.height, image.channels, image.slices, image.frames};
    int[] axes =
        IntStream.of(XycztBox.T, XycztBox.C, XycztBox.Z, XycztBox.Y, XycztBox.X)
            .filter(axis -> axis <= XycztBox.Y || size[axis] > 1)
            .toArray();
    ObjectNode json =
        JsonTrees.object()
            .put("zarr_format", 2)
            .put("fill_value", 0)
            .put("order", "C")
            .put("dimension_separator", "/");
    json.put(
            "dtype",
            (image.type.bytes() == 1 ? "|" : "<") + image.type.key().charAt(0) + image.type.bytes())
        .putNull("filters");
    json.putObject("compressor").put("id", "gzip").put("level", 1);
    StringBuilder letters = new StringBuilder();
    for (int axis : axes) {
      json.withArray("shape").add(size[axis]);
      json.withArray("chunks").add(axis <= XycztBox.Y ? Math.min(CHUNK_SIDE, size[axis]) : 1);
      letters.append(XycztBox.LETTERS.charAt(axis));
    }
    ZarrArray array = new ZarrArray(folder.resolve("0"), json, letters.toString());
    try (ChunkWriter out = new ChunkWriter(array, scratch)) {
      for (int n = 0; n < image.planeCount(); n++) {
        BoxSamples plane = block(array, n, image.plane(n));
        for (XycztBox chunk : array.chunks().cells(plane.box())) {
          out.write(chunk, plane);
        }
      }
    }
    ObjectNode attributes = attributes(image, axes);
    attributes
        .putArray(ZarrMetadataWriter.PROVENANCE)
        .add(JsonTrees.MAPPER.<JsonNode>valueToTree(provenance));
    AtomicFile.write(folder.resolve("0/.zarray"), scratch, JsonTrees.bytes(json));
    AtomicFile.write(
        folder.resolve(".zgroup"),
        scratch,
        JsonTrees.bytes(JsonTrees.object().put("zarr_format", 2)));
    AtomicFile.write(folder.resolve(".zattrs"), scratch, JsonTrees.bytes(attributes));
  }

  private static ObjectNode attributes(FileImage image, int[] axes) {
    ObjectNode attributes = JsonTrees.object();
    ObjectNode multiscale =
        attributes
            .putArray("multiscales")
            .addObject()
            .put("version", "0.4")
            .put("name", image.metadata.title);
    ArrayNode scales =
        multiscale
            .putArray("datasets")
            .addObject()
            .put("path", "0")
            .putArray("coordinateTransformations")
            .addObject()
            .put("type", "scale")
            .putArray("scale");
    Calibration scale = image.metadata.calibration;
    double[] steps = {
      scale.pixelWidth,
      scale.pixelHeight,
      1,
      scale.pixelDepth,
      scale.frameInterval > 0 ? scale.frameInterval : 1
    };
    String time = scale.frameInterval > 0 && scale.getTimeUnit().equals("sec") ? "second" : "";
    String[] units = {
      LengthUnits.fullName(scale.getXUnit()),
      LengthUnits.fullName(scale.getYUnit()),
      "",
      LengthUnits.fullName(scale.getZUnit()),
      time
    };
    for (int axis : axes) {
      ObjectNode entry =
          multiscale
              .withArray("axes")
              .addObject()
              .put("name", XycztBox.LETTERS.substring(axis, axis + 1));
      entry.put("type", axis == XycztBox.T ? "time" : axis == XycztBox.C ? "channel" : "space");
      if (!units[axis].isEmpty()) {
        entry.put("unit", units[axis]);
      }
      scales.add(steps[axis]);
    }
    if (image.channels > 1) {
      describeChannels(image, attributes.putObject("omero").putArray("channels"));
    }
    if (image.metadata.imagej.info != null) {
      attributes.put("info", image.metadata.imagej.info);
    }
    return attributes;
  }

  private static void describeChannels(FileImage image, ArrayNode channels) {
    FileMetadata metadata = image.metadata;
    DoubleSummaryStatistics values = image.statistics(value -> value);
    for (int c = 0; c < image.channels; c++) {
      ObjectNode channel =
          channels
              .addObject()
              .put(
                  "label",
                  metadata.channelNames.size() == image.channels
                      ? metadata.channelNames.get(c)
                      : "");
      int colour =
          metadata.channelColours.size() == image.channels
              ? metadata.channelColours.get(c)
              : 0xffffff;
      channel.put(
          "color", metadata.rgb ? RGB.get(c % 3) : String.format(Locale.ROOT, "%06X", colour));
      channel
          .putObject("window")
          .put("min", values.getMin())
          .put("max", values.getMax())
          .put("start", values.getMin())
          .put("end", values.getMax());
    }
  }
}
