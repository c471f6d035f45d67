/**
 * The learning and filling stages of a job. A small image is filled whole. A large one is cut into
 * <em>blocks</em>, which are filled independently, and only the changed pixels are kept.
 *
 * <p>A hole may go on beyond its block. So a block, or a part of it (the <em>core</em>), is filled
 * by solving one or more <em>windows</em>: boxes that hold its holes and enough of their
 * surroundings. An axis is <em>linked</em> if neighbours along it are used for the fill, as x and y
 * always are. The <em>depth</em> of a hole is the greatest distance from one of its pixels to a
 * known pixel.
 */
package lacuna.job.fill;
