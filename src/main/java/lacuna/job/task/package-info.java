/**
 * Runs a job's passes as tasks, on threads or on Spark, and keeps their results in a journal from
 * which an interrupted run resumes.
 */
package lacuna.job.task;
