/** Shadows that stay in place while the scene of a film moves. */
package lacuna.detect.dust;
