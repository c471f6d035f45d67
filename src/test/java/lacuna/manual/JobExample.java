package lacuna.manual;

import ij.ImagePlus;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lacuna.commands.InpaintImage;
import lacuna.commands.RepairDefects;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.ops.Monitor;

/**
 * A macro line of the page of jobs, and the picture beneath it. The picture is made by that line.
 */
record JobExample(String command, String options, String picture) {
  static final Path PAGE = Path.of("docs/lab-jobs.md");
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "`run\\(\"(.*?)\"(?:, \"(.*)\")?\\);`\\s+!\\[.*]\\(images/jobs/(.*)\\.png\\)");

  static List<JobExample> all() throws IOException {
    return EXAMPLE
        .matcher(Files.readString(PAGE))
        .results()
        .map(job -> new JobExample(job.group(1), Objects.toString(job.group(2), ""), job.group(3)))
        .toList();
  }

  ImagePlus run(ImagePlus damaged) {
    return Stream.of(
            CommandInvocation.of(InpaintImage.class), CommandInvocation.of(RepairDefects.class))
        .filter(invocation -> invocation.name().equals(command))
        .findFirst()
        .orElseThrow()
        .setAll(options, title -> damaged)
        .setSource(damaged)
        .run(CommandSession.detached(Monitor.NONE, 2))
        .image();
  }

  void draw() throws IOException {
    JobScenes.Scene scene = JobScenes.named(picture);
    ImageProcessor truth = middlePlane(scene.truth());
    truth.resetMinAndMax();
    PictureSheet sheet = new PictureSheet(1, 3, 128, 2);
    sheet.draw(0, 0, "before", middlePlane(scene.damaged()), truth);
    sheet.draw(0, 1, "after", middlePlane(run(scene.damaged())), truth);
    sheet.draw(0, 2, "truth", truth, truth);
    sheet.write("jobs/" + picture + ".png");
  }

  private static ImageProcessor middlePlane(ImagePlus image) {
    return image.getStack().getProcessor((image.getStackSize() + 1) / 2);
  }
}
