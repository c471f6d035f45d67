package lacuna.commands;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.Locale;
import lacuna.imagej.MessageNumbers;
import lacuna.imagej.OptionDetails;
import lacuna.imagej.image.ImagePlusMetadata;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.mask.ImageMasks;
import lacuna.ops.Damage;
import lacuna.ops.Mask;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Damages a copy of an image, so that a fill can be measured against the truth. */
@Plugin(
    type = Command.class,
    label = "Simulate Damage...",
    description = "Damages a copy of the image, and gives the mask of the damage.",
    visible = false,
    headless = true)
public final class SimulateDamage extends ImageCommand {
  @Parameter(
      label = "Kind",
      description =
          "loss drops pixels at random, lines are dead columns and rows, and none is for noise alone.",
      choices = {"scratches", "text", "squares", "dust", "loss", "lines", "none"},
      required = false,
      persist = false)
  private String kind = "scratches";

  @Parameter(
      label = "Share",
      description = "The share of each plane to lose, up to 0.99. Text covers a third at most.",
      required = false,
      persist = false)
  @OptionDetails(unit = "0.05 is 5%")
  private double share = 0.05;

  @Parameter(
      label = "Size",
      description =
          "The width of scratches (3 if left out), the height of text (14), the side of squares (16), the diameter of dust (8), or the thickness of loss and lines (1).",
      min = "1",
      max = "10000",
      required = false,
      persist = false)
  @OptionDetails(unit = "pixels, may be blank")
  private int size;

  @Parameter(
      label = "Text",
      description = "The words to write: A to Z, digits and . , - : / ! ? If blank, a pangram.",
      required = false,
      persist = false)
  private String text = "";

  @Parameter(
      label = "Noise",
      description =
          "The standard deviation of white noise on the other pixels, as a share of 255 in 8-bit and RGB images and of the range in others.",
      min = "0",
      max = "1",
      required = false,
      persist = false)
  @OptionDetails(unit = "0.05 is 5% of the range")
  private double noise;

  @Parameter(
      label = "Same damage in every plane",
      description =
          "Damages all slices and frames alike, as dust on the sensor does. Channels always are.",
      required = false,
      persist = false)
  private boolean fixed;

  @Parameter(
      label = "Seed",
      description = "The same seed gives the same damage.",
      required = false,
      persist = false)
  private long seed;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus result;

  @Parameter(type = ItemIO.OUTPUT)
  @Nullable ImagePlus mask;

  @Override
  protected boolean shows(String key) {
    switch (key) {
      case "text":
        return kind() == Damage.Kind.TEXT;
      case "share":
      case "size":
        return kind() != Damage.Kind.NONE;
      case "fixed":
        return mayBe(image -> image.getNSlices() * image.getNFrames() > 1);
      default:
        return true;
    }
  }

  @Override
  protected String help() {
    return "<p>To learn how well a method does on your kind of image, damage an intact one, fill"
        + " it with the mask that this command gives, and run Measure Restoration Error against"
        + " the original. Compare Inpainting Methods does the last two steps for many methods.</p>";
  }

  private Damage.Kind kind() {
    return Damage.Kind.valueOf(kind.toUpperCase(Locale.ROOT));
  }

  @Override
  protected void execute() {
    ImagePlus source = image();
    Damage damage = Damage.of(kind()).withShare(share).withNoise(noise).withSeed(seed);
    damage = size == 0 ? damage : damage.withSize(size);
    damage = (text.isEmpty() ? damage : damage.withText(text)).withMonitor(session().monitor());
    ImagePlusPixels pixels = ImagePlusPixels.copyOf(source, false, session().monitor());
    long[] dimensions = pixels.shape().dimensions();
    Arrays.fill(dimensions, 2, fixed ? dimensions.length : dimensions.length - 2, 1);
    Mask lost = damage.mask(dimensions);
    damage.inflict(pixels.img(), lost);
    result = pixels.toImage(ImagePlusMetadata.title(source, "damaged"));
    mask = ImageMasks.toImage(lost, ImagePlusMetadata.title(source, "mask"), source);
    double all = Arrays.stream(dimensions).asDoubleStream().reduce(1, (a, b) -> a * b);
    log(
        "Damaged "
            + MessageNumbers.rounded(100 * lost.count() / all)
            + "% of \""
            + source.getTitle()
            + "\".");
  }
}
