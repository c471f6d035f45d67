/**
 * The learning and filling stages of a job. A small image is filled whole. A large one is filled
 * block by block, and only the pixels that change are kept.
 */
package lacuna.job.fill;
