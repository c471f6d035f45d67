package lacuna.io.zarr;

import static lacuna.image.Xyczt.AXES;
import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import lacuna.image.ImageMetadata;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.Xyczt;
import lacuna.io.ImageFormat;
import lacuna.io.ImageSource;
import lacuna.io.StackExtent;
import lacuna.io.StoredSamples;
import lacuna.io.UnreadableFileException;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/** OME-Zarr images and bare Zarr arrays, in a folder or, for reading, in a ZIP archive. */
public final class ZarrFormat implements ImageFormat {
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
  public List<String> outputExtensions() {
    return Collections.singletonList("zarr");
  }

  @Override
  public boolean isFolder() {
    return true;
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

  private static LazyImage read(OmeZarr store) throws UnreadableFileException {
    ZarrArray array = store.levels().get(0);
    long[] size = array.bounds().dimensionsAsLongArray();
    new StackExtent("CZT", size[C], size[Z], size[T])
        .size(size[X], size[Y]); // Refuses an absurd size.
    ImageMetadata metadata = new ImageMetadata();
    metadata.keep(store);
    ZarrAttributes.read(store, metadata);
    return new LazyImage(array.type(), array.chunks(), metadata, array::read);
  }

  @Override
  public Optional<String> obstacle(LazyImage image) {
    return image.metadata.indexed ? Optional.of("indexed colours") : Optional.empty();
  }

  @Override
  public int propertyBytes() {
    return 4 << 20; // Every viewer parses all attributes before it shows anything.
  }

  @Override
  public ImageSink sink(
      LazyImage image, Path path, Predicate<Interval> changed, Consumer<String> log) {
    return new ZarrSink(stored(image, log), path, part -> changed.test(repeated(part, image)));
  }

  /**
   * A mask or a map of a store gets that store's shape, so that a viewer can lay it over the image.
   */
  @Override
  public LazyImage stored(LazyImage image, Consumer<String> log) {
    OmeZarr store = image.metadata.header(OmeZarr.class);
    Interval whole = store == null ? image : store.levels().get(0).bounds();
    boolean repeats =
        IntStream.range(0, AXES)
            .allMatch(
                a ->
                    image.dimension(a) == whole.dimension(a)
                        || (a >= C && image.dimension(a) == 1));
    if (!image.metadata.annotation || !repeats || Intervals.equals(image, whole)) {
      return StoredSamples.calibrated(image, name(), log);
    }
    return LazyImage.ofPlaneParts(
        image.type,
        LazyImage.planeGrid(whole.dimensionsAsLongArray()),
        image.metadata,
        part -> image.read(repeated(part, image)).movedTo(part));
  }

  /**
   * Returns the part of an image that an interval shows, if it is repeated along its axes of size
   * 1.
   */
  private static Interval repeated(Interval part, Interval image) {
    return Xyczt.interval(
        a -> image.dimension(a) == 1 ? 0 : part.min(a),
        a -> image.dimension(a) == 1 ? 1 : part.max(a) + 1);
  }
}
