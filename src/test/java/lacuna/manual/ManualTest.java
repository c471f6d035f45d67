package lacuna.manual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lacuna.commands.MeasureError;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.ops.Monitor;
import lacuna.testing.ManualPages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Follows the manual's links, and runs the macro line of each job. */
class ManualTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");

  @ParameterizedTest
  @MethodSource("lacuna.testing.ManualPages#all")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertTrue(Files.exists(target), link.group());
      assertTrue(
          link.group(2).isEmpty()
              || Files.readAllLines(target).stream()
                  .filter(line -> line.startsWith("#"))
                  .map(line -> ManualPages.anchor(line.replaceFirst("#+ ", "")))
                  .anyMatch(link.group(2)::equals),
          link.group());
    }
  }

  @Test
  void everyPictureOfAJobHasItsMacroLine() throws IOException {
    assertEquals(
        Files.readString(JobExample.PAGE).split("images/jobs/").length - 1,
        JobExample.all().size());
  }

  @ParameterizedTest
  @MethodSource("lacuna.manual.JobExample#all")
  void aJobHalvesTheError(JobExample job) {
    JobScenes.Scene scene = JobScenes.named(job.picture());
    double left =
        error(job.run(scene.damaged()), scene.truth()) / error(scene.damaged(), scene.truth());
    assertTrue(left < 0.5, left + " of the error is left");
  }

  private static double error(ImagePlus image, ImagePlus truth) {
    image.deleteRoi();
    return CommandInvocation.of(MeasureError.class)
        .setSource(image)
        .setImage("truth", truth)
        .run(CommandSession.detached(Monitor.NONE, 1))
        .tables()
        .values()
        .iterator()
        .next()
        .getValue("RMSE", 0);
  }
}
