package lacuna.job.folder;

import java.nio.file.Path;
import lacuna.image.LazyImage;
import lacuna.job.JobResult;
import lacuna.job.task.JobContext;
import org.jspecify.annotations.Nullable;

/** What a batch does to each image. */
public interface FolderJob {
  /** Returns the options in words. A batch resumes only with the same. */
  String options();

  /** Returns a checksum of the inputs that all images share, such as one mask for all. */
  String sharedInputs();

  /** Runs the job on one image, which may have a mask of its own in the folder of masks. */
  JobResult run(LazyImage image, @Nullable Path pairedMask, JobContext context);
}
