package lacuna.io.zarr;

import static lacuna.image.Xyczt.C;
import static lacuna.image.Xyczt.T;
import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;
import static lacuna.image.Xyczt.Z;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import lacuna.image.ImageSink;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.SharedCache;
import lacuna.image.Xyczt;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;

/**
 * Writes a store: a stage for each level of its pyramid, and a last one for its metadata.
 *
 * <p>An image that came from a store keeps that store's chunks, codecs, pyramid and attributes, and
 * chunks that have not changed are copied as they are. Its masks and maps get the same chunks and
 * pyramid. Any other image becomes an OME-Zarr 0.4 of one level, in gzip.
 */
final class ZarrSink implements ImageSink {
  private static final int CHUNK_SIDE = 512;
  private static final int BLOCKS_PER_PART = 16;

  private final LazyImage image;
  private final Path folder;
  private final Predicate<Interval> changed;
  private final @Nullable OmeZarr source;

  /** The levels to write, and the same levels as they were: for a mask or a map, all zeros. */
  private final List<ZarrArray> targets = new ArrayList<>();

  private final List<ZarrArray> originals = new ArrayList<>();

  /** How each level but the first follows from the one before it. */
  private final List<PyramidReduction> reductions = new ArrayList<>();

  /** For each level but the last, whether a chunk has been written with other bytes than it had. */
  private final List<SharedCache<Interval, Boolean>> rewritten = new ArrayList<>();

  ZarrSink(LazyImage image, Path folder, Predicate<Interval> changed) {
    this.image = image;
    this.folder = folder;
    boolean annotation = image.metadata.annotation;
    OmeZarr store = image.metadata.header(OmeZarr.class);
    source =
        store != null && Intervals.equals(store.levels().get(0).bounds(), image) ? store : null;
    this.changed =
        annotation || (source != null && image.metadata.file != null) ? changed : part -> true;
    if (source == null) {
      targets.add(newArray(image, folder.resolve("0")));
      originals.add(targets.get(0).blank());
    }
    for (int level = 0; source != null && level < source.levels().size(); level++) {
      ZarrArray original = source.levels().get(level);
      targets.add(original.at(source.folder(folder, level), image.type, annotation));
      originals.add(annotation ? targets.get(level).blank() : original);
      if (level > 0) {
        ZarrArray before = originals.get(level - 1);
        ZarrArray after = targets.get(level - 1);
        rewritten.add(
            new SharedCache<>(
                chunk -> !Arrays.equals(before.stored(chunk), after.stored(chunk)), chunk -> 0));
        reductions.add(new PyramidReduction(source, level));
      }
    }
  }

  private static ZarrArray newArray(LazyImage image, Path folder) {
    ObjectNode json = JsonTrees.object().put("zarr_format", 2).put("dimension_separator", "/");
    StringBuilder letters = new StringBuilder();
    for (int axis : new int[] {T, C, Z, Y, X}) {
      if (axis <= Y || image.dimension(axis) > 1) {
        json.withArray("shape").add(image.dimension(axis));
        json.withArray("chunks").add(axis <= Y ? Math.min(CHUNK_SIDE, image.dimension(axis)) : 1);
        letters.append(ChunkLayout.LETTERS.charAt(axis));
      }
    }
    return new ZarrArray(folder, ZarrArray.inGzip(json, image.type), letters.toString());
  }

  @Override
  public int stages() {
    return targets.size() + 1;
  }

  @Override
  public int parts(int stage) {
    return stage == targets.size() ? 1 : (blocks(stage).size() - 1) / BLOCKS_PER_PART + 1;
  }

  /** Returns intervals of whole files that cover a level. */
  private List<Interval> blocks(int level) {
    CellGrid files = targets.get(level).files();
    int[] size = LazyImage.blockGrid(files).getCellDimensions();
    size[Y] = Math.max(size[Y], files.cellDimension(Y));
    return Xyczt.cells(new CellGrid(files.getImgDimensions(), size), targets.get(level).bounds());
  }

  @Override
  public void writePart(int stage, int part) throws IOException {
    Files.createDirectories(folder);
    if (stage == targets.size()) {
      new ZarrMetadataWriter(image, targets, folder).write(source);
      return;
    }
    ZarrArray target = targets.get(stage);
    List<Interval> blocks = blocks(stage);
    int first = part * BLOCKS_PER_PART;
    try (ChunkWriter out = new ChunkWriter(target, folder)) {
      for (Interval block :
          blocks.subList(first, Math.min(blocks.size(), first + BLOCKS_PER_PART))) {
        for (Interval file : Xyczt.cells(target.files(), block)) {
          for (Interval chunk : Xyczt.cells(target.chunks(), file)) {
            write(stage, chunk, out);
          }
        }
      }
    }
  }

  private void write(int level, Interval chunk, ChunkWriter out) throws IOException {
    ZarrArray original = originals.get(level);
    boolean retyped = original.type() != image.type;
    SampleBlock samples = null;
    if (level == 0 && (retyped || changed.test(chunk))) {
      samples = image.read(chunk);
    } else if (level > 0 && changed.test(footprint(level, chunk))) {
      samples =
          new PyramidUpdate(
                  originals.get(level - 1),
                  targets.get(level - 1),
                  reductions.get(level - 1),
                  image.metadata.annotation)
              .apply(original, chunk, rewritten.get(level - 1)::get);
    }
    if (samples == null && !retyped) {
      out.put(chunk, original.verified(chunk));
    } else if (samples == null) {
      out.write(original.read(chunk).as(image.type));
    } else if (image.metadata.annotation
        && Objects.deepEquals(samples.array, image.type.allocate(samples.size()))) {
      out.put(chunk, null);
    } else {
      out.write(samples);
    }
  }

  /** Returns the part of the full-size image that a part of some level may depend on. */
  private Interval footprint(int level, Interval part) {
    Interval footprint = part;
    for (int finer = level - 1; finer >= 0; finer--) {
      footprint = reductions.get(finer).under(reductions.get(finer).spread(footprint));
    }
    return footprint;
  }
}
