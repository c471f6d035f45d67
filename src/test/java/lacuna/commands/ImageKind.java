package lacuna.commands;

import static lacuna.commands.Fixtures.ramp;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.VirtualStack;
import ij.process.ImageProcessor;
import java.awt.image.IndexColorModel;
import java.util.function.Supplier;

/** The kinds of image that a microscopist may have open. Each holds a ramp. */
enum ImageKind {
  GREY_8(() -> ramp(8)),
  GREY_16(() -> ramp(16)),
  SIGNED_16(ImageKind::signed),
  FLOAT(() -> ramp(32)),
  RGB(() -> ramp(24)),
  INDEXED(ImageKind::indexed),
  COMPOSITE(() -> new CompositeImage(ramp(16, 24, 20, 2, 1, 1), IJ.COMPOSITE)),
  STACK(() -> ramp(8, 24, 20, 1, 3, 1)),
  RGB_STACK(() -> ramp(24, 24, 20, 1, 2, 1)),
  RGB_CHANNELS(() -> ramp(24, 24, 20, 2, 1, 2)),
  HYPERSTACK(() -> new CompositeImage(ramp(32, 24, 20, 2, 2, 2), IJ.COLOR)),
  VIRTUAL(() -> virtual(ramp(16, 24, 20, 1, 3, 1))),
  ONE_WIDE(() -> ramp(16, 1, 20, 1, 1, 1)),
  ONE_HIGH(() -> ramp(8, 24, 1, 1, 1, 1));

  private final Supplier<ImagePlus> maker;

  ImageKind(Supplier<ImagePlus> maker) {
    this.maker = maker;
  }

  ImagePlus make() {
    return maker.get();
  }

  private static ImagePlus signed() {
    ImagePlus image = ramp(16);
    image.getProcessor().add(24000);
    image.getCalibration().setSigned16BitCalibration();
    return image;
  }

  /** Neighbouring colours have far-apart indices, so that a fill of the indices would show. */
  private static ImagePlus indexed() {
    ImagePlus image = ramp(8);
    byte[][] palette = new byte[3][256];
    int[] index = new int[256];
    for (int value = 0; value < 256; value++) {
      index[value] = value * 91 % 256;
      palette[0][index[value]] = (byte) value;
      palette[1][index[value]] = (byte) (255 - value);
    }
    image.getProcessor().applyTable(index);
    image
        .getProcessor()
        .setColorModel(new IndexColorModel(8, 256, palette[0], palette[1], palette[2]));
    image.setTypeToColor256();
    return image;
  }

  /** Returns a stack that hands out a fresh copy of a plane each time, as one on disk does. */
  static ImagePlus virtual(ImagePlus real) {
    ImageStack planes = real.getStack();
    return new ImagePlus(
        real.getTitle(),
        new VirtualStack(real.getWidth(), real.getHeight(), planes.size()) {
          @Override
          public ImageProcessor getProcessor(int n) {
            return planes.getProcessor(n).duplicate();
          }

          @Override
          public String getSliceLabel(int n) {
            return planes.getSliceLabel(n);
          }
        });
  }
}
