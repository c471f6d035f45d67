package lacuna.benchmark;

import lacuna.imagej.ImgLib2Images;
import lacuna.job.Job;
import lacuna.job.JobResult;
import lacuna.job.fill.FillSettings;
import lacuna.job.fill.ModelCache;
import lacuna.job.mask.LazyMask;
import lacuna.job.task.JobContext;
import lacuna.ops.InpaintOptions;
import lacuna.ops.Method;
import lacuna.ops.Monitor;
import lacuna.ops.Report;
import net.imglib2.Interval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.loops.LoopBuilder;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A stroke of a 30-pixel brush, 90 pixels from end to end, on a small and on a large image. The
 * first stroke learns, and later ones take its model.
 */
@State(Scope.Benchmark)
@Warmup(iterations = 15)
public class Brush {
  @Param({"tv", "auto"})
  public String method;

  @Param({"512", "4096"})
  public int side;

  private Workload workload;
  private Job stroke;

  @Setup
  public void generate() {
    workload = Workload.stroke(side, 30, 60);
    Interval box = Intervals.expand(Intervals.createMinSize(241, 241, 90, 30), 64);
    Img<UnsignedShortType> copy = ArrayImgs.unsignedShorts(box.dimensionsAsLongArray());
    LoopBuilder.setImages(copy, Views.interval(workload.image(), box))
        .forEachPixel(UnsignedShortType::set);
    stroke =
        new Job(ImgLib2Images.of("surroundings", copy).inMemory())
            .marking(LazyMask.of(workload.mask().crop(box)))
            .filling(
                new FillSettings(Method.fromKey(method), InpaintOptions.defaults())
                    .withModels(new ModelCache()));
  }

  @Benchmark
  public Report fill() {
    return workload.fill(method, InpaintOptions.defaults());
  }

  @Benchmark
  public JobResult later() {
    return stroke.run(
        JobContext.inMemory(
            Runtime.getRuntime().availableProcessors(), Monitor.NONE, message -> {}));
  }
}
