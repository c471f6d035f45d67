package lacuna.imagej.preview;

import ij.ImageListener;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.gui.RoiListener;
import java.awt.EventQueue;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import lacuna.imagej.CommandForm;
import lacuna.imagej.CommandSession;
import lacuna.imagej.PlanePreview;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Computes previews on a thread of its own and lays them over the source's canvas. The source's
 * pixels and overlay are never touched. Each request cancels the one before.
 */
public final class LivePreview implements ImageListener, RoiListener {
  /** Typing and dragging come in bursts; only the last of each is worth computing. */
  private static final long PAUSE_MILLIS = 120;

  private static final String COMPUTING = "Computing the preview...";

  private final ImagePlus source;
  private final CanvasLayer layer;
  private final AtomicInteger latest = new AtomicInteger();
  private final ScheduledExecutorService worker =
      Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "Lacuna preview"));
  private @Nullable List<String> requested;
  private Runnable onChange = () -> {};
  private Runnable onClose = () -> {};

  public LivePreview(ImagePlus source) {
    this.source = source;
    layer = new CanvasLayer(source.getCanvas());
  }

  /**
   * Calls back on the event thread when the source's selection, plane or look changes, or it
   * closes.
   */
  public void watch(Runnable changed, Runnable closed) {
    onChange = changed;
    onClose = closed;
    ImagePlus.addImageListener(this);
    Roi.addRoiListener(this);
  }

  /**
   * Starts a preview and returns at once.
   *
   * @param entries what the form was filled from; if they have not changed, the last preview stands
   * @param status receives what to tell the user, and whether it is a problem
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  public synchronized void request(
      CommandForm form, List<String> entries, BiConsumer<String, Boolean> status) {
    if (!worker.isShutdown() && !entries.equals(requested)) {
      requested = entries;
      int ticket = latest.incrementAndGet();
      status.accept(COMPUTING, false);
      worker.schedule(() -> compute(form, ticket, status), PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  private void compute(CommandForm form, int ticket, BiConsumer<String, Boolean> status) {
    Monitor monitor =
        new Monitor() {
          private final AtomicInteger told = new AtomicInteger();

          @Override
          public void progress(double fraction) {
            int percent = 10 * (int) (10 * fraction);
            if (told.getAndAccumulate(percent, Math::max) < percent) {
              EventQueue.invokeLater(
                  () -> {
                    if (!isCancelled()) {
                      status.accept(COMPUTING + " " + percent + "%", false);
                    }
                  });
            }
          }

          @Override
          public boolean isCancelled() {
            return latest.get() != ticket;
          }
        };
    if (monitor.isCancelled()) {
      return;
    }
    try {
      PlanePreview preview =
          form.preview(CommandSession.imageJ().withMonitor(monitor).withLog(message -> {}));
      deliver(ticket, preview, () -> status.accept(preview.caption(), false));
    } catch (CancellationException e) {
      deliver(ticket, null, () -> status.accept("", false));
    } catch (RuntimeException e) {
      String message =
          e instanceof BadInputException
              ? String.valueOf(e.getMessage())
              : "The preview failed: " + e;
      deliver(ticket, null, () -> status.accept(message, true));
    }
  }

  private void deliver(int ticket, @Nullable PlanePreview preview, Runnable tell) {
    EventQueue.invokeLater(
        () -> {
          synchronized (this) {
            if (latest.get() != ticket) {
              return;
            }
            layer.show(preview == null ? null : new PreviewRoi(source, preview));
          }
          tell.run();
        });
  }

  /** Cancels what is being computed and shows the source again. */
  public synchronized void clear() {
    latest.incrementAndGet();
    requested = null;
    layer.show(null);
  }

  public synchronized void close() {
    ImagePlus.removeImageListener(this);
    Roi.removeRoiListener(this);
    clear();
    worker.shutdown();
  }

  @Override
  public void roiModified(@Nullable ImagePlus image, int change) {
    if (source.equals(image)) {
      // The user must see the damage to mark it, and one plane's preview is wrong on the next.
      clear();
      EventQueue.invokeLater(onChange);
    }
  }

  @Override
  public void imageUpdated(ImagePlus image) {
    roiModified(image, MODIFIED);
  }

  @Override
  public void imageClosed(ImagePlus image) {
    if (source.equals(image)) {
      EventQueue.invokeLater(onClose);
    }
  }

  @Override
  public void imageOpened(ImagePlus image) {}
}
