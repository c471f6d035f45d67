/**
 * Hot pixels, clusters and the tracks of particles. A cheap pass picks the pixels that stand out
 * sharply, and a small neural network, trained on simulated images alone, judges each of them.
 */
package lacuna.detect.spots;
