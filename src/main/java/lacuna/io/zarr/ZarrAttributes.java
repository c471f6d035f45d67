package lacuna.io.zarr;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.ImageJSettings;
import lacuna.io.RecordProperties;
import lacuna.io.TimeUnits;

/** Translates between an image's metadata and the attributes at the root of a store. */
final class ZarrAttributes {
  /** Lists what Lacuna has done to an image, oldest first. */
  private static final String HISTORY = "lacuna";

  /** Holds ImageJ's properties, among which is the whole record. */
  private static final String PROPERTIES = "lacuna_properties";

  /**
   * These hold the info text. The second is for a store that others made, whose keys are theirs.
   */
  private static final String INFO = "info";

  private static final String ADDED_INFO = "lacuna_info";

  private static final String SIGNIFICANT_BITS = "lacuna_significant_bits";

  /** Marks a red, green or blue channel that is a measurement of its own. */
  private static final String SEPARATE = "lacuna_separate";

  private static final int[] SPACE = {X, Y, Z};
  private static final List<Integer> RGB = Arrays.asList(0xff0000, 0x00ff00, 0x0000ff);

  private ZarrAttributes() {}

  static void read(OmeZarr store, ImageMetadata metadata) {
    for (int i = 0; i < SPACE.length; i++) {
      String unit = store.unit(SPACE[i]);
      String symbol = LengthUnits.symbol(unit);
      LengthUnits.setLength(metadata, i, symbol.isEmpty() ? unit : symbol, store.step(SPACE[i]));
    }
    TimeUnits.setInterval(metadata, store.step(T), store.unit(T));
    ObjectNode attributes = store.attributes;
    for (JsonNode channel : OmeZarr.ome(attributes).at("/omero/channels")) {
      String colour = channel.path("color").asText();
      metadata.channelNames.add(channel.path("label").asText());
      metadata.channelColours.add(
          colour.matches("\\p{XDigit}{6}") ? Integer.parseInt(colour, 16) : 0xffffff);
    }
    ZarrArray array = store.levels().get(0);
    metadata.rgb =
        array.type() == SampleType.UINT8
            && array.bounds().dimension(C) == 3
            && metadata.channelColours.equals(RGB);
    metadata.rgb &= OmeZarr.ome(attributes).path("omero").findValue(SEPARATE) == null;
    metadata.colour = metadata.rgb;
    if (array.bounds().dimension(Z) > 1 && store.step(X) > 0 && Double.isNaN(store.step(Z))) {
      metadata.notes.add("has no usable scale along z, so slices count as a pixel apart.");
    }
    metadata.significantBits = attributes.path(SIGNIFICANT_BITS).asInt();
    metadata.info = attributes.path(attributes.has(ADDED_INFO) ? ADDED_INFO : INFO).asText();
    attributes
        .path(PROPERTIES)
        .fields()
        .forEachRemaining(
            entry -> metadata.properties.put(entry.getKey(), entry.getValue().asText()));
    if (attributes.has(HISTORY) && !attributes.has(PROPERTIES)) {
      metadata.addInfo("Earlier fills: " + attributes.get(HISTORY));
    }
  }

  /** Adds an image's record and info to the attributes that it has otherwise. */
  static void declare(ImageMetadata metadata, ObjectNode attributes) {
    ObjectNode entry = JsonTrees.object();
    RecordProperties.summary(metadata)
        .forEach(
            (key, value) ->
                entry.set(key.substring(RecordProperties.PREFIX.length()), JsonTrees.typed(value)));
    if (!entry.isEmpty()) {
      JsonNode earlier = attributes.path(HISTORY);
      (earlier.isArray() ? (ArrayNode) earlier : attributes.putArray(HISTORY)).add(entry);
    }
    attributes.remove(Arrays.asList(PROPERTIES, ADDED_INFO, SIGNIFICANT_BITS));
    metadata.properties.forEach(
        (key, value) -> JsonTrees.child(attributes, PROPERTIES).put(key, value));
    if (!metadata.info.equals(attributes.path(INFO).asText())) {
      attributes.put(ADDED_INFO, metadata.info);
    }
    if (metadata.significantBits > 0) {
      attributes.put(SIGNIFICANT_BITS, metadata.significantBits);
    }
  }

  /** Returns the attributes of an OME-Zarr 0.4 of one level, whose axes have some letters. */
  static ObjectNode describe(LazyImage image, String letters) {
    ImageMetadata metadata = image.metadata;
    ObjectNode attributes = JsonTrees.object();
    ObjectNode multiscale =
        attributes
            .putArray("multiscales")
            .addObject()
            .put("version", "0.4")
            .put("name", metadata.title);
    ArrayNode scales =
        multiscale
            .putArray("datasets")
            .addObject()
            .put("path", "0")
            .putArray("coordinateTransformations")
            .addObject()
            .put("type", "scale")
            .putArray("scale");
    double seconds = TimeUnits.frameSeconds(metadata);
    for (int i = 0; i < letters.length(); i++) {
      char letter = letters.charAt(i);
      int axis = "xyz".indexOf(letter);
      ObjectNode entry =
          multiscale.withArray("axes").addObject().put("name", String.valueOf(letter));
      entry.put("type", axis >= 0 ? "space" : letter == 't' ? "time" : "channel");
      if (axis >= 0 && !metadata.units[axis].isEmpty()) {
        String name = LengthUnits.fullName(metadata.units[axis]);
        entry.put("unit", name.isEmpty() ? metadata.units[axis] : name);
      } else if (letter == 't' && seconds > 0) {
        entry.put("unit", "second");
      }
      scales.add(axis >= 0 ? metadata.voxelSize[axis] : letter == 't' && seconds > 0 ? seconds : 1);
    }
    if (image.channels() > 1) {
      describeChannels(image, attributes.putObject("omero").putArray("channels"));
    }
    return metadata.info.isEmpty() ? attributes : attributes.put(INFO, metadata.info);
  }

  private static void describeChannels(LazyImage image, ArrayNode channels) {
    ImageMetadata metadata = image.metadata;
    int count = image.channels();
    double[] ranges = ImageJSettings.channelRanges(image);
    for (int c = 0; c < count; c++) {
      int colour =
          metadata.rgb
              ? RGB.get(c % 3)
              : metadata.channelColours.size() == count ? metadata.channelColours.get(c) : 0xffffff;
      channels
          .addObject()
          .put("label", metadata.channelNames.size() == count ? metadata.channelNames.get(c) : "")
          .put("color", String.format(Locale.ROOT, "%06X", colour))
          .putObject("window")
          .put("min", ranges[2 * c])
          .put("max", ranges[2 * c + 1])
          .put("start", ranges[2 * c])
          .put("end", ranges[2 * c + 1]);
    }
    if (!metadata.rgb && metadata.channelColours.equals(RGB) && image.type == SampleType.UINT8) {
      // Three stains in these colours would otherwise be read back as a photograph.
      channels.forEach(channel -> ((ObjectNode) channel).put(SEPARATE, true));
    }
  }
}
