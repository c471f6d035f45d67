package lacuna.imagej.review;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.process.ImageProcessor;
import ij.process.LUT;
import java.awt.EventQueue;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import lacuna.image.LazyImage;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandResults;
import lacuna.imagej.CommandSession;
import lacuna.imagej.EventDispatchThread;
import lacuna.imagej.image.ImagePlusImages;
import lacuna.imagej.macro.MacroRecording;
import lacuna.imagej.record.WindowRecords;
import lacuna.io.RecordProperties;
import lacuna.job.output.InputDigest;
import lacuna.job.task.Monitors;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;

/**
 * The open result of a repair, which follows a review. Each revision runs on a thread of its own
 * and cancels the one before. The windows' pixels and record and the Recorder's line change
 * together.
 */
final class ReviewedResult {
  /** Decisions come in bursts; only the last of each is worth filling for. */
  private static final int PAUSE_MILLIS = 250;

  final ImagePlus source;
  final ImagePlus result;

  private final CommandInvocation call;
  private final Map<String, ImagePlus> windows;
  private final Executor worker = ReviewWindow.worker();
  private final AtomicInteger latest = new AtomicInteger();

  /** The pixels of the source and the result as they were after the last revision. */
  private volatile String fingerprint;

  private volatile LazyImage after;

  /** What the last revision would have logged. Only the worker's thread uses it. */
  private List<String> revisedMessages = Collections.emptyList();

  private String recorded;
  private boolean filesAreStale;

  ReviewedResult(CommandInvocation call, CommandResults results, ImagePlus source) {
    this.call = call;
    this.source = source;
    result = results.image();
    windows = results.images();
    after = ImagePlusImages.of(result);
    recorded = call.macroCall();
    fingerprint = fingerprint();
  }

  /** Returns the result as the last revision has left it. */
  LazyImage after() {
    return after;
  }

  /** A virtual stack cannot be painted on, and would take long to read. */
  private String fingerprint() {
    InputDigest digest = new InputDigest();
    for (ImagePlus image : Arrays.asList(source, result)) {
      LazyImage pixels = ImagePlusImages.of(image);
      if (image.getImageStack().isVirtual()) {
        digest.add(pixels.toString().getBytes(StandardCharsets.UTF_8));
      } else {
        digest.add(pixels);
      }
    }
    return digest.toString();
  }

  /**
   * Starts to carry out a review's decisions, and returns at once.
   *
   * @param finished hears on the event thread why that failed, or an empty text
   */
  void follow(Review review, Consumer<String> finished) {
    filesAreStale =
        call.options().stream().anyMatch(key -> key.isDestination() && call.isGiven(key.key()));
    start(
        review.revise(CommandInvocation.of(call.commandClass()).copyFrom(call).setSource(source)),
        finished);
  }

  /** Writes anew the files that the repair wrote, if decisions have been made since. */
  void finish(Review review) {
    if (filesAreStale) {
      filesAreStale = false;
      start(review.revise(call).set("overwrite", "true"), problem -> {});
    }
    // The Log still tells of the repair as it was before the review.
    worker.execute(
        () -> {
          revisedMessages.forEach(message -> IJ.log("After the review: " + message));
          revisedMessages = Collections.emptyList();
        });
  }

  void cancel() {
    latest.incrementAndGet();
  }

  private void start(CommandInvocation revised, Consumer<String> finished) {
    int ticket = latest.incrementAndGet();
    Monitor monitor = Monitors.of(IJ::showProgress, () -> ticket != latest.get());
    worker.execute(
        () -> {
          try {
            Monitors.stopIfCancelled(monitor);
            IJ.wait(PAUSE_MILLIS);
            Monitors.stopIfCancelled(monitor);
            requireUnchanged();
            CommandResults results =
                revised.run(CommandSession.imageJ().withMonitor(monitor).withLog(message -> {}));
            Monitors.stopIfCancelled(monitor);
            requireUnchanged();
            EventDispatchThread.invokeAndWait(Executors.callable(() -> show(results, revised)));
            fingerprint = fingerprint();
            revisedMessages = results.messages();
            tell(monitor, finished, "");
          } catch (CancellationException e) {
            IJ.showStatus("");
          } catch (BadInputException e) {
            IJ.log("\"" + result.getTitle() + "\" lacks the last decisions. " + e.getMessage());
            tell(monitor, finished, String.valueOf(e.getMessage()));
          } catch (ExecutionException | RuntimeException e) {
            IJ.handleException(e);
            tell(monitor, finished, "The result could not be updated.");
          } finally {
            IJ.showProgress(1.0);
          }
        });
  }

  private static void tell(Monitor monitor, Consumer<String> finished, String problem) {
    EventQueue.invokeLater(
        () -> {
          if (!monitor.isCancelled()) {
            finished.accept(problem);
          }
        });
  }

  private void requireUnchanged() {
    if (source.getWindow() == null || !fingerprint.equals(fingerprint())) {
      throw new BadInputException(
          "The source or the result has been closed or edited since the repair. Run the repair again.");
    }
  }

  private void show(CommandResults results, CommandInvocation revised) {
    results
        .images()
        .forEach(
            (name, fresh) -> {
              ImagePlus open = windows.get(name);
              if (open != null && open.getWindow() != null) {
                replace(open, fresh);
              }
            });
    ImagePlus corrected = windows.get("correctedMask");
    if (corrected != null && !results.images().containsKey("correctedMask")) {
      corrected.close();
    }
    result.changes = !revised.isGiven("output");
    after = ImagePlusImages.of(result);
    // No call of Repair Defects repeats what a folder's survey knew of the camera.
    if (result.getProp(RecordProperties.PREFIX + "camera") == null) {
      MacroRecording.revise(recorded, revised.macroCall(), source, result);
    }
    recorded = revised.macroCall();
  }

  /** Gives a window other pixels and their record. Its zoom, contrast and overlay stay. */
  private static void replace(ImagePlus open, ImagePlus fresh) {
    LUT[] luts = open.isComposite() ? open.getLuts() : null;
    ImageProcessor shown = open.getProcessor();
    Roi selection = open.getRoi();
    ImageStack stack = fresh.getStack();
    if (luts == null && open.getBitDepth() != 24) {
      stack.update(shown);
    }
    open.setStack(stack);
    if (luts != null) {
      ((CompositeImage) open).setLuts(luts);
    } else if (open.getBitDepth() != 24) {
      open.setDisplayRange(shown.getMin(), shown.getMax());
    }
    if (selection != null && open.getRoi() == null) {
      open.setRoi(selection);
    }
    WindowRecords.store(ImagePlusImages.of(fresh).metadata, open);
    open.updateAndDraw();
  }
}
