package lacuna.benchmark;

import lacuna.ops.Damage;
import lacuna.ops.Inpaint;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Mask;
import lacuna.ops.Method;
import lacuna.ops.Report;
import lacuna.ops.Sample;
import net.imglib2.FinalInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.view.Views;

/** A generated 16-bit micrograph with a mask. Hidden values are never read, so it can be reused. */
record Workload(Img<UnsignedShortType> image, Mask mask) {
  private static Img<UnsignedShortType> micrograph(int width, int height) {
    Img<UnsignedShortType> image = ArrayImgs.unsignedShorts(width, height);
    Img<UnsignedShortType> tile = Sample.grey(512, 512, 1).truth();
    LoopBuilder.setImages(
            image, Views.interval(Views.extendMirrorDouble(tile), new FinalInterval(width, height)))
        .forEachPixel(UnsignedShortType::set);
    return image;
  }

  /** Damages 5% of the pixels. */
  static Workload of(Damage.Kind kind, int width, int height) {
    return new Workload(micrograph(width, height), Damage.of(kind).mask(width, height));
  }

  /** Loses 70% of 1024×1024 pixels at random, which leaves one piece of short runs. */
  static Workload loss() {
    return new Workload(
        micrograph(1024, 1024), Damage.of(Damage.Kind.LOSS).withShare(0.7).mask(1024, 1024));
  }

  /** Drags a round brush some way along x. */
  static Workload stroke(int side, int diameter, int length) {
    Mask.Builder mask = Mask.builder(side, side);
    int radius = diameter / 2;
    int centre = Math.max(256, diameter);
    for (int y = -radius; y < radius; y++) {
      int half = (int) Math.round(Math.sqrt(radius * radius - (y + 0.5) * (y + 0.5)));
      mask.add(0, centre + y, centre - half, 2 * half + length);
    }
    return new Workload(micrograph(side, side), mask.build());
  }

  /** Crosses two families of slanted scratches, 4 pixels wide, into one piece. */
  private static Workload network(int side) {
    Mask.Builder mask = Mask.builder(side, side);
    for (int y = 0; y < side; y++) {
      for (int x = 0; x < side; x++) {
        if ((x + y / 3) % 96 < 4 || Math.floorMod(y - x / 2, 128) < 4) {
          mask.add(0, y, x, 1);
        }
      }
    }
    return new Workload(micrograph(side, side), mask.build());
  }

  /** Returns many small holes, one of 500 pixels across, or one network of scratches. */
  static Workload named(String name) {
    return switch (name) {
      case "hole" -> stroke(1024, 500, 0);
      case "network" -> network(2048);
      default -> of(Damage.Kind.DUST, 2048, 2048);
    };
  }

  Report fill(String method, InpaintOptions options) {
    Report report = Inpaint.inPlace(Method.fromKey(method), image, mask, options);
    if (!report.converged()) {
      throw new IllegalStateException(report.notes().toString());
    }
    return report;
  }
}
