package lacuna.io.mrc;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.BinaryFile;
import lacuna.io.RawFileSink;
import lacuna.io.SampleScans;
import lacuna.io.StackExtent;

/** Lays out an MRC file. It keeps its source's header, with one more label. */
final class MrcSink {
  private MrcSink() {}

  /**
   * Returns the sink of an image whose type MRC has.
   *
   * @param imageStack whether the sections are separate images, whatever the source's were
   */
  static ImageSink create(LazyImage image, Path path, boolean imageStack, Consumer<String> log) {
    MrcHeader source = image.metadata.header(MrcHeader.class);
    MrcHeader header = source == null ? MrcHeader.blank() : source.copy();
    boolean resized = source == null || source.size(2) != image.planeCount();
    if (resized
        || header.size(0) != image.width()
        || header.size(1) != image.height()
        || (imageStack && header.fields.getInt(MrcHeader.SPACE_GROUP) != 0)) {
      describeGrid(image, header, source == null, imageStack);
    }
    if (resized && header.extended.length > 0) {
      log.accept(
          "The extended header is kept as it was, so it does not describe the sections that were added.");
    }
    SampleType type = image.type;
    header.fields.putInt(
        MrcHeader.MODE,
        type.bytes() == 1
            ? 0
            : type == SampleType.INT16
                ? 1
                : type == SampleType.UINT16 ? 6 : type == SampleType.FLOAT16 ? 12 : 2);
    Map<String, String> fill = image.metadata.properties;
    if (fill.containsKey("Lacuna.version") && fill.containsKey("Lacuna.filled")) {
      header
          .addLabel(
              ("Lacuna " + fill.get("Lacuna.version") + ": filled " + fill.get("Lacuna.filled"))
                  + (" pixels, method " + fill.getOrDefault("Lacuna.method", "none")))
          .ifPresent(
              old ->
                  log.accept("All ten labels are taken, so the fill's replaces the last: " + old));
    }
    long start = (long) MrcHeader.BYTES + header.extended.length;
    StackExtent sections = StackExtent.known(1, image.slices(), image.frames());
    return new RawFileSink(
        image,
        path,
        new RawFileSink.Layout(start, header.fields.order(), 1, sections),
        out -> {
          BinaryFile file = new BinaryFile(path);
          file.order = header.fields.order();
          LazyImage written =
              file.planes(start, type, image.width(), image.height(), sections, image.metadata);
          SampleScans.Statistics values =
              file.whileOpen(() -> new SampleScans.Statistics(written, written));
          header
              .fields
              .putFloat(MrcHeader.MINIMUM, (float) values.minimum)
              .putFloat(MrcHeader.MAXIMUM, (float) values.maximum)
              .putFloat(MrcHeader.MEAN, (float) values.mean())
              .putFloat(MrcHeader.RMS, (float) values.deviation());
          out.write(header.fields.array());
          out.write(header.extended);
        },
        out -> {});
  }

  /** Sets the sizes, the sampling and the cell, so that the voxel has the image's size. */
  private static void describeGrid(
      LazyImage image, MrcHeader header, boolean fresh, boolean imageStack) {
    if (fresh || imageStack) {
      header.fields.putInt(
          MrcHeader.SPACE_GROUP,
          imageStack || image.slices() == 1 ? 0 : image.frames() == 1 ? 1 : MrcHeader.VOLUME_STACK);
    }
    boolean flat = header.fields.getInt(MrcHeader.SPACE_GROUP) == 0;
    int[] sizes = {image.width(), image.height(), image.planeCount()};
    int[] sampling = {image.width(), image.height(), flat ? 1 : image.slices()};
    double[] metres = LengthUnits.voxelMetres(image.metadata);
    for (int axis = 0; axis < 3; axis++) {
      double voxel = metres[axis == 2 && fresh && flat ? 0 : axis] * 1e10;
      int at = 4 * header.cellAxis(axis);
      header
          .fields
          .putInt(MrcHeader.SIZE + 4 * axis, sizes[axis])
          .putInt(MrcHeader.SAMPLING + at, sampling[axis]);
      header.fields.putFloat(
          MrcHeader.CELL + at, Double.isNaN(voxel) ? 0 : (float) (voxel * sampling[axis]));
    }
  }
}
