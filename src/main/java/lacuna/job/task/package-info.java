/**
 * Divides a job's work into tasks, and runs them on threads or on Spark. A {@link
 * lacuna.job.task.Pass} applies one step to every block of an image. Its results go into a {@link
 * lacuna.job.task.Journal}, from which an interrupted run resumes.
 */
package lacuna.job.task;
