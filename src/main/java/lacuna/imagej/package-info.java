/**
 * The framework of the commands. A {@link lacuna.imagej.LacunaCommand} declares its parameters
 * once, and a {@link lacuna.imagej.CommandInvocation} offers them as dialog rows, macro keys and
 * command-line flags.
 *
 * <p>This package and those below it are internal: they may change in any release.
 */
package lacuna.imagej;
