package lacuna.cli;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import lacuna.blockwise.BlockMaskSource;
import lacuna.blockwise.BlockwiseJob;
import lacuna.blockwise.TaskRunner;
import lacuna.blockwise.detect.BlockwiseDetection;
import lacuna.blockwise.fill.BlockwiseInpainting;
import lacuna.imagej.batch.ImageFiles;
import lacuna.imagej.batch.MaskFiles;
import lacuna.imagej.image.ImagePlusPixels;
import lacuna.imagej.mask.ImageMasks;
import lacuna.io.AtomicOutputs;
import lacuna.io.FileNames;
import lacuna.io.RoiFiles;
import lacuna.io.zarr.OmeZarr;
import lacuna.io.zarr.XycztBox;
import lacuna.io.zarr.ZarrArray;
import lacuna.ops.BadInputException;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.jspecify.annotations.Nullable;

/** Runs {@code inpaint} or {@code detect} on an OME-Zarr, block by block. */
final class ZarrRun {
  /** These need the whole image at once, or ImageJ's types. */
  private static final List<String> IN_MEMORY_ONLY =
      Arrays.asList("float", "epsilon", "lambdaimage", "uncertainty", "plot", "truth", "select");

  private final ParsedArguments call;
  private final TerminalOutput terminal;
  private final Map<String, String> keys = new TreeMap<>();

  ZarrRun(ParsedArguments call, TerminalOutput terminal) {
    this.call = call;
    this.terminal = terminal;
    call.form.options().stream()
        .filter(option -> call.has(option.key()))
        .forEach(option -> keys.put(option.key(), call.given.getOrDefault(option.key(), "")));
  }

  int run(IntFunction<TaskRunner> engines) {
    call.requireOnly(call.form, "an OME-Zarr", "block");
    call.setValues(call.form);
    for (String key : IN_MEMORY_ONLY) {
      if (!keys.getOrDefault(key, "false").equals("false")) {
        throw new BadInputException("--" + key + " does not apply to an OME-Zarr. Leave it out.");
      }
    }
    Path output = call.path("output");
    if (!FileNames.hasExtension(output, "zarr")) {
      throw new BadInputException("The output " + output + " of an OME-Zarr must end in .zarr.");
    }
    OmeZarr source = new OmeZarr(call.input());
    boolean overwrite = call.isOn("overwrite");
    BlockwiseJob job =
        new BlockwiseJob(
            source,
            engines.apply(call.threads()),
            terminal,
            terminal::say,
            overwrite,
            block(),
            options());
    Path beside = SideOutputs.FILLED_MASK.path(output, "zarr");
    List<Path> taken = call.inputs();
    for (Path path :
        call.isOn("showmask") ? Arrays.asList(output, beside) : Arrays.asList(output)) {
      AtomicOutputs.requireApart(path, call.inputs());
      AtomicOutputs.requireFolderOf(path);
      AtomicOutputs.requireApart(job.claim(path), call.inputs());
      taken.add(path);
    }
    try (AtomicOutputs outputs = new AtomicOutputs(taken, overwrite)) {
      JsonReport.claim(call, outputs);
      long started = System.nanoTime();
      Map<String, Object> entries = JsonReport.start(call);
      entries.putAll(
          call.verb == CliVerb.DETECT
              ? BlockwiseDetection.run(job, keys, dark(), output)
              : BlockwiseInpainting.run(
                  job,
                  keys,
                  marks(source.levels().get(0)),
                  output,
                  call.isOn("showmask") ? beside : null));
      entries.put("seconds", (System.nanoTime() - started) / 1e9);
      JsonReport.write(entries, call, outputs);
      outputs.commit();
    } catch (OutOfMemoryError | BadInputException e) {
      if (!TaskRunner.lacksMemory(e)) {
        throw e;
      }
      // The Ops would advise OME-Zarr.
      throw new BadInputException(
          "A block does not fit in memory. Give Java more with -Xmx, or use a smaller --block.", e);
    }
    return Main.DONE;
  }

  private @Nullable RandomAccessibleInterval<? extends RealType<?>> dark() {
    if (!call.has("dark")) {
      return null;
    }
    Path path = call.path("dark");
    if (!OmeZarr.isZarr(path)) {
      return ImagePlusPixels.of(ImageFiles.open(path, terminal::say), terminal).img();
    }
    ZarrArray frames = new OmeZarr(path).levels().get(0);
    if (frames.bounds().volume() > Integer.MAX_VALUE / 2) {
      throw new BadInputException(
          "The dark frame " + path + " must fit in memory. Use fewer planes.");
    }
    return frames.read(frames.bounds()).img();
  }

  private long block() {
    String text = call.given.getOrDefault("block", "0");
    long samples = text.matches("[0-9]{1,9}") ? Long.parseLong(text) : -1;
    if (call.has("block") && (samples < 4096 || samples > 1 << 28)) {
      throw new BadInputException(
          "block must be from 4096 to 268435456 samples, not \"" + text + "\".");
    }
    return samples;
  }

  /** Returns the flags that repeat the call. */
  private String options() {
    return call.given.entrySet().stream()
        .filter(flag -> keys.containsKey(flag.getKey()) || flag.getKey().equals("block"))
        .map(flag -> "--" + flag.getKey() + "=" + quote(flag.getValue()))
        .sorted()
        .collect(Collectors.joining(" "));
  }

  private static String quote(String text) {
    return text.matches("[\\w./,+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  private BlockMaskSource marks(ZarrArray image) {
    BlockMaskSource marks = new BlockMaskSource(image);
    String from = keys.getOrDefault("from", "auto").trim();
    BitSet slices = planes("slices", image.bounds().size(XycztBox.Z));
    BitSet frames = planes("frames", image.bounds().size(XycztBox.T));
    boolean listed = !slices.isEmpty() || !frames.isEmpty();
    boolean nan = from.equalsIgnoreCase("nan");
    if (!from.equalsIgnoreCase("auto") && (!nan || call.has("mask"))) {
      throw new BadInputException(
          "An OME-Zarr takes either --mask or --from nan. Give one of them.");
    }
    if (call.has("mask")) {
      setMask(marks, call.path("mask"));
    } else if (nan || (!listed && image.type().isFloat())) {
      marks.setNonFinite(!nan);
    } else if (!listed || call.isOn("invert")) {
      throw new BadInputException("There is no mask. Give --mask a Zarr image, or one 2D image.");
    }
    marks.adjust(call.isOn("invert"), (int) Double.parseDouble(keys.getOrDefault("grow", "0")));
    marks.setPlanes(slices, frames);
    return marks;
  }

  private void setMask(BlockMaskSource marks, Path path) {
    if (OmeZarr.isZarr(path)) {
      marks.setArray(new OmeZarr(path).levels().get(0));
      return;
    }
    ImagePlus mask = RoiFiles.holdsRois(path) ? null : MaskFiles.image(path, terminal::say);
    if (mask == null || mask.getStackSize() > 1) {
      throw new BadInputException(
          "The mask of an OME-Zarr must be a Zarr image or one 2D image, which "
              + path
              + " is not.");
    }
    marks.setPlane(ImageMasks.read(mask, mask, terminal, terminal::say));
  }

  private BitSet planes(String key, long count) {
    BitSet planes = new BitSet();
    String list = keys.getOrDefault(key, "").trim();
    for (String part : list.isEmpty() ? new String[0] : list.split(",", -1)) {
      String[] ends = part.split("-", -1);
      boolean valid = part.matches("\\s*\\d{1,9}\\s*(-\\s*\\d{1,9}\\s*)?");
      int first = valid ? Integer.parseInt(ends[0].trim()) : 0;
      int last = valid ? Integer.parseInt(ends[ends.length - 1].trim()) : 0;
      if (first < 1 || last < first || last > count) {
        throw new BadInputException(
            key + " must be a list such as 5,9-11 within 1-" + count + ", not \"" + list + "\".");
      }
      planes.set(first - 1, last);
    }
    return planes;
  }
}
