package lacuna.imagej.preview;

import ij.IJ;
import ij.ImageListener;
import ij.ImagePlus;
import ij.gui.Roi;
import ij.gui.RoiListener;
import java.awt.EventQueue;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.CommandSession;
import lacuna.imagej.PlanePreview;
import lacuna.ops.BadInputException;
import lacuna.ops.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Checks a dialog's call and computes its preview on a thread of its own: first a draft, then the
 * exact one. They are laid over the source's canvas, and its pixels and overlay are never touched.
 * Each request cancels the one before.
 */
public final class LivePreview implements ImageListener, RoiListener {
  /** Hears on the event thread how a request goes. */
  public interface Listener {
    /** Receives what a run would work on, or why it cannot run. */
    void checked(String message, boolean canRun);

    void status(String message, boolean isProblem);
  }

  /** Typing and dragging come in bursts; only the last of each is worth computing. */
  private static final long PAUSE_MILLIS = 60;

  private static final String COMPUTING = "Computing the preview...";
  private static final String REFINING = "This is a draft. " + COMPUTING;

  private final @Nullable ImagePlus source;
  private final @Nullable CanvasLayer layer;
  private final @Nullable SidePicture side;
  private final Listener listener;
  private final AtomicInteger latest = new AtomicInteger();
  private final ScheduledExecutorService worker =
      Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "Lacuna preview"));
  private @Nullable List<String> requested;
  private @Nullable Request current;
  private Runnable onChange = () -> {};
  private Runnable onClose = () -> {};

  public LivePreview(@Nullable ImagePlus source, Listener listener) {
    this.source = source;
    this.listener = listener;
    side =
        source == null || source.getCanvas() == null ? null : new SidePicture(source.getCanvas());
    layer =
        source == null || source.getCanvas() == null ? null : new CanvasLayer(source.getCanvas());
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
   * Starts a check and a preview, and returns at once.
   *
   * @param entries what the invocation was filled from; if they have not changed, the last request
   *     stands
   * @param previews whether to go on to a preview after the check
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
  public synchronized void request(
      CommandInvocation invocation, List<String> entries, boolean previews) {
    if (!worker.isShutdown() && !entries.equals(requested)) {
      if (!previews) {
        clear();
      }
      requested = entries;
      listener.status(previews ? COMPUTING : "", false);
      Request request = new Request(invocation, latest.incrementAndGet());
      current = request;
      worker.schedule(() -> request.run(previews), PAUSE_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  /** Lets the next request start although its entries are the same. */
  public synchronized void retry() {
    requested = null;
  }

  /**
   * Returns the call that has previewed these entries, so that running it reuses that work. A
   * preview that is under way is awaited if it is of the whole image, and else given up.
   *
   * @throws CancellationException if the user presses Esc meanwhile
   */
  public Optional<CommandInvocation> finish(List<String> entries) {
    Request request;
    synchronized (this) {
      request = entries.equals(requested) ? current : null;
    }
    if (request == null
        || source == null
        || (!request.done && source.getNSlices() * source.getNFrames() > 1)) {
      return Optional.empty();
    }
    Monitor run = CommandSession.imageJ().monitor();
    IJ.showStatus(request.invocation.name() + " Esc stops it.");
    while (!request.done) {
      if (run.isCancelled()) {
        throw new CancellationException();
      }
      run.progress(request.fraction);
      IJ.wait(20);
    }
    return Optional.of(request.invocation);
  }

  /** Cancels what is being computed and shows the source again. */
  public synchronized void clear() {
    latest.incrementAndGet();
    requested = null;
    current = null;
    show(null);
  }

  private void show(@Nullable PlanePreview preview) {
    if (layer != null && source != null) {
      layer.show(preview == null ? null : new PreviewRoi(source, preview));
    }
    SidePicture window = side;
    if (window != null) {
      EventQueue.invokeLater(
          () ->
              window.show(
                  preview == null ? "" : preview.sideTitle(),
                  preview == null ? null : preview.sidePicture()));
    }
  }

  public synchronized void close() {
    ImagePlus.removeImageListener(this);
    Roi.removeRoiListener(this);
    clear();
    if (side != null) {
      EventQueue.invokeLater(side::close);
    }
    worker.shutdown();
  }

  @Override
  public void roiModified(@Nullable ImagePlus image, int change) {
    if (source != null && source.equals(image)) {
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
    if (image.equals(source)) {
      EventQueue.invokeLater(onClose);
    }
  }

  @Override
  public void imageOpened(ImagePlus image) {}

  /** One state of the dialog. It is cancelled when there is a later one. */
  private final class Request implements Monitor {
    private final CommandInvocation invocation;
    private final int ticket;
    private final AtomicInteger told = new AtomicInteger();
    private volatile String activity = COMPUTING;
    private volatile double fraction;
    private volatile boolean done;

    Request(CommandInvocation invocation, int ticket) {
      this.invocation = invocation;
      this.ticket = ticket;
    }

    void run(boolean previews) {
      CommandSession session = CommandSession.imageJ().withMonitor(this).withLog(message -> {});
      try {
        if (!isCancelled() && check(session) && previews) {
          draft(session);
          PlanePreview preview = invocation.preview(session);
          deliver(() -> present(preview, preview.caption(), false));
        }
      } catch (CancellationException e) {
        deliver(() -> present(null, "", false));
      } catch (RuntimeException e) {
        String message =
            e instanceof BadInputException
                ? String.valueOf(e.getMessage())
                : "The preview failed: " + e;
        deliver(() -> present(null, message, true));
      } finally {
        done = true;
      }
    }

    private boolean check(CommandSession session) {
      try {
        String found = invocation.checkInputs(session);
        deliver(() -> listener.checked(found, true));
        return true;
      } catch (BadInputException e) {
        deliver(
            () -> {
              show(null);
              listener.checked(String.valueOf(e.getMessage()), false);
            });
        return false;
      }
    }

    private void draft(CommandSession session) {
      told.set(100);
      invocation
          .draft(session)
          .ifPresent(
              draft -> {
                activity = REFINING;
                deliver(() -> present(draft, REFINING, false));
              });
      told.set(0);
    }

    private void present(@Nullable PlanePreview preview, String message, boolean isProblem) {
      show(preview);
      listener.status(message, isProblem);
    }

    private void deliver(Runnable change) {
      EventQueue.invokeLater(
          () -> {
            synchronized (LivePreview.this) {
              if (!isCancelled()) {
                change.run();
              }
            }
          });
    }

    @Override
    public void progress(double fraction) {
      this.fraction = fraction;
      int percent = 10 * (int) (10 * fraction);
      if (told.getAndAccumulate(percent, Math::max) < percent) {
        deliver(() -> listener.status(activity + " " + percent + "%", false));
      }
    }

    @Override
    public boolean isCancelled() {
      return latest.get() != ticket;
    }
  }
}
