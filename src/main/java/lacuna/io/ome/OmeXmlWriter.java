package lacuna.io.ome;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import lacuna.image.ImageMetadata;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.RecordProperties;
import lacuna.io.TimeUnits;
import lacuna.ops.Version;

/**
 * Describes an image in OME-XML of the schema 2016-06. If its source had such XML, all of that is
 * kept but for other images and the places of the pages.
 */
public final class OmeXmlWriter {
  private static final String SCHEMA = "http://www.openmicroscopy.org/Schemas/OME/2016-06";

  private OmeXmlWriter() {}

  /** Returns the XML for one file whose pages run through channels, slices and frames. */
  public static String describe(LazyImage image, int perPage) {
    OmeImageMetadata source = image.metadata.header(OmeImageMetadata.class);
    if (source == null || !source.root.attributes.containsValue(SCHEMA)) {
      source = blank(image);
    }
    // These elements may refer to the images that are left out.
    XmlElement root =
        source.root.children("Image").size() > 1
            ? source.root.without("Project", "Dataset", "Folder", "Plate", "Screen")
            : source.root.without();
    root.attributes.remove("UUID");
    root.set("Creator", "Lacuna " + Version.number());
    XmlElement described = source.image.without();
    described.content.set(
        described.content.indexOf(source.pixels), pixels(source.pixels, image, perPage));
    int place = root.content.indexOf(source.image);
    root.content.set(place, described);
    root.content.removeIf(part -> XmlElement.isElement(part, "Image") && !part.equals(described));
    declare(RecordProperties.summary(image.metadata), root, described);
    StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    root.write(xml);
    return xml.toString();
  }

  private static OmeImageMetadata blank(LazyImage image) {
    XmlElement root = new XmlElement("OME").set("xmlns", SCHEMA);
    root.set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance");
    root.set("xsi:schemaLocation", SCHEMA + " " + SCHEMA + "/ome.xsd");
    root.add("Image")
        .set("ID", "Image:0")
        .set("Name", image.metadata.title)
        .add("Pixels")
        .set("ID", "Pixels:0");
    return OmeImageMetadata.all(root).get(0);
  }

  private static void describeScale(LazyImage image, XmlElement pixels) {
    ImageMetadata metadata = image.metadata;
    for (int axis = 0; axis < (image.slices() > 1 ? 3 : 2); axis++) {
      String key = "PhysicalSize" + "XYZ".charAt(axis);
      String unit = LengthUnits.symbol(metadata.units[axis]);
      if (metadata.voxelSize[axis] > 0 && !unit.isEmpty()) {
        pixels.set(key, metadata.voxelSize[axis]).set(key + "Unit", unit);
      }
    }
    if (TimeUnits.frameSeconds(metadata) > 0) {
      pixels.set("TimeIncrement", TimeUnits.frameSeconds(metadata)).set("TimeIncrementUnit", "s");
    }
  }

  private static XmlElement pixels(XmlElement source, LazyImage image, int perPage) {
    String type =
        image.type == SampleType.FLOAT64
            ? "double"
            : image.type.isFloat() ? "float" : image.type.key();
    XmlElement pixels = source.without("Channel", "BinData", "TiffData", "MetadataOnly", "Plane");
    if (!type.equals(source.attribute("Type"))) {
      pixels.attributes.remove("SignificantBits");
    }
    if (image.metadata.significantBits > 0 && !image.type.isFloat()) {
      pixels.set("SignificantBits", image.metadata.significantBits);
    }
    describeScale(image, pixels);
    pixels
        .set("DimensionOrder", "XYCZT")
        .set("Type", type)
        .set("BigEndian", true)
        .set("Interleaved", perPage > 1);
    pixels
        .set("SizeX", image.width())
        .set("SizeY", image.height())
        .set("SizeC", image.channels())
        .set("SizeZ", image.slices())
        .set("SizeT", image.frames());
    List<XmlElement> channels = source.children("Channel");
    boolean sameChannels = channels.size() * perPage == image.channels();
    for (int c = 0; c < image.channels() / perPage; c++) {
      XmlElement channel = sameChannels ? channels.get(c).without() : channel(pixels, image, c);
      pixels.content.add(channel.set("SamplesPerPixel", perPage));
    }
    pixels.add("TiffData").set("IFD", 0).set("PlaneCount", image.planeCount() / perPage);
    if (sameChannels
        && Stream.of("SizeZ", "SizeT")
            .allMatch(key -> source.attribute(key).equals(pixels.attribute(key)))) {
      pixels.content.addAll(source.children("Plane"));
    }
    return pixels;
  }

  private static XmlElement channel(XmlElement pixels, LazyImage image, int c) {
    XmlElement channel = pixels.create("Channel").set("ID", "Channel:Lacuna:" + c);
    ImageMetadata metadata = image.metadata;
    if (metadata.channelNames.size() == image.channels()
        && !metadata.rgb
        && !metadata.channelNames.get(c).isEmpty()) {
      channel.set("Name", metadata.channelNames.get(c));
    }
    if (metadata.channelColours.size() == image.channels() && !metadata.rgb) {
      channel.set("Color", (metadata.channelColours.get(c) << 8) | 0xff);
    }
    return channel;
  }

  /** Adds the provenance as a map annotation of the image, after those of earlier fills. */
  private static void declare(Map<String, String> provenance, XmlElement root, XmlElement image) {
    if (provenance.isEmpty()) {
      return;
    }
    List<XmlElement> earlier = root.children("StructuredAnnotations");
    XmlElement annotations =
        earlier.isEmpty() ? root.create("StructuredAnnotations") : earlier.get(0).without();
    root.content.removeAll(earlier);
    root.content.add(root.content.indexOf(image) + 1, annotations);
    String id = "Annotation:Lacuna:" + annotations.children("MapAnnotation").size();
    XmlElement map =
        annotations
            .add("MapAnnotation")
            .set("ID", id)
            .set("Namespace", "lacuna/provenance")
            .add("Value");
    provenance.forEach((key, value) -> map.add("M").set("K", key).content.add(value));
    image.add("AnnotationRef").set("ID", id);
  }
}
