package lacuna.io.mrc;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.LengthUnits;
import lacuna.image.SampleType;
import lacuna.io.BinaryFile;
import lacuna.io.FileNames;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.SampleScans;
import lacuna.io.StackExtent;
import lacuna.io.StoredSamples;
import lacuna.io.UnreadableFileException;
import net.imglib2.Interval;

/** MRC images, stacks and volumes. */
public final class MrcFormat implements ImageFormat {
  private static final List<String> EXTENSIONS =
      Collections.unmodifiableList(
          Arrays.asList("mrc", "mrcs", "st", "ali", "preali", "rec", "map"));

  /** Whether an output is a stack of separate images, which is what .mrcs means. */
  private final boolean imageStack;

  public MrcFormat() {
    this(false);
  }

  private MrcFormat(boolean imageStack) {
    this.imageStack = imageStack;
  }

  @Override
  public ImageFormat forName(Path output) {
    return new MrcFormat(FileNames.hasExtension(output, "mrcs"));
  }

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

  private static LazyImage read(Path path) throws IOException {
    BinaryFile file = new BinaryFile(path);
    MrcHeader header = new MrcHeader(file.read(0, MrcHeader.BYTES).array());
    file.order = header.fields.order();
    SampleType type = header.type();
    if (type == null) {
      int mode = header.fields.getInt(MrcHeader.MODE);
      throw UnreadableFileException.unsupported(
          "is an MRC file of mode " + mode + (mode == 3 || mode == 4 ? " (complex)" : ""));
    }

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
    ImageMetadata metadata = new ImageMetadata();
    metadata.keep(header);
    metadata.bottomUp = true;
    LengthUnits.setVoxel(
        metadata, LengthUnits.ANGSTROM, header.voxel(0), header.voxel(1), header.voxel(2));
    header.labels().forEach(metadata::addInfo);
    long start = (long) MrcHeader.BYTES + header.extended.length;
    return file.planes(start, type, header.size(0), header.size(1), extent, metadata);
  }

  /** Returns the source's type if the image still has it, or else the nearest that MRC2014 has. */
  private static SampleType storedType(LazyImage image) {
    MrcHeader source = image.metadata.header(MrcHeader.class);
    if (image.type == SampleType.UINT8) {
      return source != null && source.type() == SampleType.UINT8
          ? SampleType.UINT8
          : SampleType.UINT16;
    }
    return image.type.bytes() <= 2 ? image.type : SampleType.FLOAT32;
  }

  @Override
  public Optional<String> obstacle(LazyImage image) {
    if (image.channels() > 1 || image.metadata.indexed) {
      return Optional.of("colours or several channels");
    }
    LazyImage values = StoredSamples.calibrated(image, name(), note -> {});
    return storedType(values) != SampleType.FLOAT32
            || values.type == SampleType.FLOAT32
            || SampleScans.knownValuesFitFloat(values)
        ? Optional.empty()
        : Optional.of("values that a 32-bit float would round");
  }

  @Override
  public LazyImage stored(LazyImage image, Consumer<String> log) {
    LazyImage values = StoredSamples.calibrated(image, name(), log);
    return StoredSamples.as(values, storedType(values), name(), log);
  }

  @Override
  public ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    return MrcSink.create(stored(image, log), path, imageStack, log);
  }
}
