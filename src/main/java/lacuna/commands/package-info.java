/**
 * The SciJava commands. Their names and keys keep working in later releases.
 *
 * <p>None has a menu path: {@code plugins.config} lists each one behind {@link
 * lacuna.imagej.menu.MenuCommandRunner}, which makes it behave in macros as ImageJ's own commands
 * do. {@code CommandService.run} works on them too.
 */
package lacuna.commands;
