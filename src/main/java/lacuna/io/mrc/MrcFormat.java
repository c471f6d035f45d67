package lacuna.io.mrc;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import lacuna.image.SampleType;
import lacuna.io.BinaryFile;
import lacuna.io.FileImage;
import lacuna.io.FileMetadata;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.LengthUnits;
import lacuna.io.StackExtent;
import lacuna.io.UnreadableFileException;

/** MRC images, stacks and volumes. A result keeps its source's header, with one more label. */
public final class MrcFormat implements ImageFormat {
  private static final List<String> EXTENSIONS =
      Collections.unmodifiableList(
          Arrays.asList("mrc", "mrcs", "st", "ali", "preali", "rec", "map"));

  @Override
  public String name() {
    return "MRC";
  }

  @Override
  public List<String> extensions() {
    return EXTENSIONS;
  }

  @Override
  public List<String> outputExtensions() {
    return EXTENSIONS;
  }

  @Override
  public boolean isKeptInFolders() {
    return true;
  }

  /** Files from before 2000 have no signature, so they go by their names. */
  @Override
  public boolean recognises(String start, Path file) {
    return start.startsWith("MAP ", MrcHeader.MAP)
        || (start.indexOf('\0') >= 0
            && FileNames.hasExtension(file, EXTENSIONS.toArray(new String[0])));
  }

  @Override
  public ImageSource open(Path path) {
    return ImageSource.of(path, () -> read(path));
  }

  private static FileImage read(Path path) throws IOException {
    try (BinaryFile file = new BinaryFile(path)) {
      MrcHeader header = new MrcHeader(file.read(0, MrcHeader.BYTES).array());
      file.order = header.fields.order();
      SampleType type = header.type();
      if (type == null) {
        int mode = header.fields.getInt(MrcHeader.MODE);
        throw UnreadableFileException.unsupported(
            "is an MRC file of mode " + mode + (mode == 3 || mode == 4 ? " (complex)" : ""));
      }
      int width = header.size(0);
      int height = header.size(1);
      FileImage.requirePlane(width, height);
      int depth = header.fields.getInt(MrcHeader.SAMPLING + 8);
      boolean volumes =
          header.fields.getInt(MrcHeader.SPACE_GROUP) >= MrcHeader.VOLUME_STACK
              && depth > 0
              && header.size(2) % depth == 0;
      StackExtent extent =
          volumes
              ? new StackExtent("ZT", depth, header.size(2) / depth)
              : StackExtent.stack(header.size(2));
      header.extended =
          file.read(MrcHeader.BYTES, header.fields.getInt(MrcHeader.EXTENDED_BYTES)).array();
      long start = (long) MrcHeader.BYTES + header.extended.length;
      long planeBytes = (long) width * height * type.bytes();
      file.require(start, Math.multiplyExact(planeBytes, (long) extent.pages()));
      FileImage.requireMemory(type, width, height, extent.pages());
      Object[] planes = new Object[extent.pages()];
      for (int n = 0; n < planes.length; n++) {
        planes[n] = file.samples(start + n * planeBytes, type, width * height);
      }
      FileMetadata metadata = new FileMetadata();
      metadata.keep(header);
      metadata.bottomUp = true;
      LengthUnits.setVoxel(
          metadata.calibration,
          LengthUnits.ANGSTROM,
          header.voxel(0),
          header.voxel(1),
          header.voxel(2));
      header.labels().forEach(metadata::addInfo);
      return new FileImage(type, width, height, extent, n -> planes[n], metadata);
    }
  }

  /** Returns the source's type if the image still has it, or else the nearest that MRC2014 has. */
  private static SampleType storedType(FileImage image) {
    MrcHeader source = image.metadata.header(MrcHeader.class);
    if (image.type == SampleType.UINT8) {
      return source != null && source.type() == SampleType.UINT8
          ? SampleType.UINT8
          : SampleType.UINT16;
    }
    return image.type.bytes() <= 2 ? image.type : SampleType.FLOAT32;
  }

  @Override
  public Optional<String> obstacle(FileImage image) {
    if (image.channels > 1 || image.metadata.indexed) {
      return Optional.of("colours or several channels");
    }
    return image.type.bytes() <= 2 || image.metadata.fitsFloat || image.fits(SampleType.FLOAT32)
        ? Optional.empty()
        : Optional.of("values that a 32-bit float would round (--float accepts that)");
  }

  @Override
  public void write(FileImage image, OutputStream out, Consumer<String> log) throws IOException {
    FileImage stored = image.storedAs(storedType(image), name(), log);
    MrcHeader source = image.metadata.header(MrcHeader.class);
    MrcHeader header = source == null ? MrcHeader.blank() : source.copy();
    int sections = image.slices * image.frames;
    if (source == null || source.size(2) != sections) {
      describeGrid(image, header, source == null);
      if (header.extended.length > 0) {
        log.accept(
            "The extended header is kept as it was, so it does not describe the sections that were added.");
      }
    }
    SampleType type = stored.type;
    int mode =
        type.bytes() == 1
            ? 0
            : type == SampleType.INT16
                ? 1
                : type == SampleType.UINT16 ? 6 : type == SampleType.FLOAT16 ? 12 : 2;
    DoubleSummaryStatistics values = stored.statistics(value -> value);
    double mean = values.getAverage();
    header
        .fields
        .putInt(MrcHeader.MODE, mode)
        .putFloat(MrcHeader.MINIMUM, (float) values.getMin())
        .putFloat(MrcHeader.MAXIMUM, (float) values.getMax())
        .putFloat(MrcHeader.MEAN, (float) mean)
        .putFloat(
            MrcHeader.RMS,
            (float)
                Math.sqrt(
                    stored.statistics(value -> (value - mean) * (value - mean)).getAverage()));
    Map<String, String> fill = image.metadata.provenance();
    if (!fill.isEmpty()) {
      header
          .addLabel(
              "Lacuna "
                  + fill.get("Lacuna.version")
                  + ": filled "
                  + fill.get("Lacuna.filled")
                  + " pixels, method "
                  + fill.get("Lacuna.method"))
          .ifPresent(
              old ->
                  log.accept("All ten labels are taken, so the fill's replaces the last: " + old));
    }
    out.write(header.fields.array());
    out.write(header.extended);
    stored.writeSamples(1, header.fields.order(), out);
  }

  /** Sets the sizes, the sampling and the cell, so that the voxel has the image's size. */
  private static void describeGrid(FileImage image, MrcHeader header, boolean fresh) {
    if (fresh) {
      header.fields.putInt(
          MrcHeader.SPACE_GROUP,
          image.slices == 1 ? 0 : image.frames == 1 ? 1 : MrcHeader.VOLUME_STACK);
    }
    int[] sizes = {image.width, image.height, image.slices * image.frames};
    int[] sampling = {
      image.width, image.height, header.fields.getInt(MrcHeader.SPACE_GROUP) == 0 ? 1 : image.slices
    };
    double[] metres = LengthUnits.voxelMetres(image.metadata.calibration);
    for (int axis = 0; axis < 3; axis++) {
      double voxel = metres[axis == 2 && fresh && image.slices == 1 ? 0 : axis] * 1e10;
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
