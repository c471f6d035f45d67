package lacuna.commands;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.Locale;
import lacuna.image.IndexedColour;
import lacuna.image.LazyImage;
import lacuna.image.SampleBlock;
import lacuna.image.Xyczt;
import lacuna.imagej.CommandResults;
import lacuna.imagej.OptionDetails;
import lacuna.job.Job;
import lacuna.job.JobOutput;
import lacuna.job.MessageNumbers;
import lacuna.job.mask.ImageViews;
import lacuna.job.mask.LazyMask;
import lacuna.job.record.JobRecord;
import lacuna.job.record.RecordReader;
import lacuna.ops.Damage;
import lacuna.ops.Mask;
import lacuna.ops.Monitor;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.util.Intervals;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Damages a copy of an image, so that a fill can be measured against the truth. */
@Plugin(
    type = Command.class,
    label = "Simulate Damage...",
    description = "Damages a copy of the image, and gives the mask of the damage.",
    visible = false,
    headless = true,
    attrs = @Attr(name = "no-record"))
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
        return mayBeStack();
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
  protected void execute(CommandResults made) {
    LazyImage stored = source().image;
    LazyImage image = image();
    Damage damage = Damage.of(kind()).withShare(share).withNoise(noise).withSeed(seed);
    damage = size == 0 ? damage : damage.withSize(size);
    damage = (text.isEmpty() ? damage : damage.withText(text)).withMonitor(session().monitor());
    long[] size = image.dimensionsAsLongArray();
    Arrays.fill(size, Xyczt.C, fixed ? Xyczt.AXES : Xyczt.Z, 1);
    Mask lost = damage.mask(size);
    LazyImage damaged = inflict(damage, image, LazyMask.of(lost));
    made.resemble(source());
    JobRecord earlier = RecordReader.toContinue(stored, this::log);
    damaged =
        ImageViews.titled(
            stored.metadata.indexed ? IndexedColour.quantise(damaged, stored) : damaged, "damaged");
    made.add("result", new JobOutput(damaged, earlier.isEmpty() ? null : earlier, part -> true));
    made.add("mask", JobOutput.ofMask(LazyMask.of(lost), stored, "mask"));
    double share = (double) lost.count() / (double) Intervals.numElements(size);
    log(
        "Damaged "
            + MessageNumbers.rounded(100 * share)
            + "% of \""
            + image.metadata.title
            + "\".");
  }

  /** A small image is damaged whole, and a large one at each slice and frame when that is read. */
  private LazyImage inflict(Damage damage, LazyImage image, LazyMask lost) {
    CellGrid grid =
        new CellGrid(
            image.dimensionsAsLongArray(),
            Intervals.dimensionsAsIntArray(
                Job.isSmall(image) ? image : ImageViews.position(image, 0, 0)));
    return LazyImage.ofCells(
        image.type,
        grid,
        image.metadata,
        cell -> {
          SampleBlock block = image.read(cell);
          damage
              .withSeed(seed + Xyczt.planeNumber(image, cell))
              .withMonitor(Monitor.NONE)
              .inflict(block.img(), lost.compact(cell));
          return block;
        });
  }
}
