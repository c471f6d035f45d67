package lacuna.job.record;

import static lacuna.image.Xyczt.X;
import static lacuna.image.Xyczt.Y;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import lacuna.image.Xyczt;
import lacuna.job.mask.BlockGrids;
import lacuna.job.mask.IntervalMasks;
import lacuna.job.mask.LazyMask;
import lacuna.job.task.JobContext;
import lacuna.job.task.Pass;
import lacuna.ops.Mask;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.img.cell.CellGrid;

/**
 * A mask of any size, compressed block by block with {@link MaskCodec}. Empty blocks take no room.
 */
final class PackedMask {
  /** A mask of more runs than this is not held in memory whole, unless it is for a window. */
  static final long MOST_RUNS = 2_000_000;

  final CellGrid grid;

  /** The numbers of the blocks that have pixels. */
  final int[] occupied;

  final long runs;
  private final LazyMask source;
  private final List<Interval> blocks;
  private final Pass<Long> pass;

  /** Goes through a mask, in a pass of some name. */
  PackedMask(LazyMask mask, String name, JobContext context) {
    source = mask;
    grid = BlockGrids.forMask(mask.dimensionsAsLongArray());
    blocks = BlockGrids.blocks(grid);
    Pass.Step<Long> step =
        item -> {
          Mask part = mask.compact(blocks.get(item.index));
          if (part.count() > 0) {
            item.keep(0, MaskCodec.encode(part));
          }
          return (long) part.runCount();
        };
    pass = context.run(name, blocks.size(), 1 << 26, step, Long::sum);
    runs = pass.summary().orElse(0L);
    occupied =
        IntStream.range(0, blocks.size())
            .filter(n -> pass.part(n, 0, byte[].class).isPresent())
            .toArray();
  }

  /** Returns the code of an occupied block. */
  byte[] code(int block) {
    return pass.part(block, 0, byte[].class).get();
  }

  /** Returns the whole mask as the text of a property. */
  String text() {
    if (blocks.size() == 1 && occupied.length == 1) {
      return Base64.getEncoder().encodeToString(code(0));
    }
    Interval whole = new FinalInterval(grid.getImgDimensions());
    Mask.Builder mask = Mask.builder(grid.getImgDimensions());
    for (int block : occupied) {
      IntervalMasks.add(MaskCodec.decode(code(block)), blocks.get(block), mask, whole);
    }
    return Base64.getEncoder().encodeToString(MaskCodec.encode(mask.build()));
  }

  /** Returns the first pixels of up to so many runs, which are spread evenly over the mask. */
  List<long[]> spreadPixels(int count) {
    List<long[]> pixels = new ArrayList<>();
    int used = Math.min(count, occupied.length);
    for (int i = 0; i < used; i++) {
      int number = occupied[(int) ((long) i * occupied.length / used)];
      Interval block = blocks.get(number);
      Mask mask = source.compact(block);
      int stride = (mask.runCount() - 1) / (count / used) + 1;
      int[] seen = {0};
      mask.forEachRun(
          (plane, y, x, length) -> {
            if (seen[0]++ % stride == stride / 2) {
              long[] pixel = Xyczt.plane(block, plane).minAsLongArray();
              pixel[X] += x;
              pixel[Y] += y;
              pixels.add(pixel);
            }
          });
    }
    return pixels;
  }
}
