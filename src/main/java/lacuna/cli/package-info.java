/**
 * The command line. Each verb runs one of the plugin's commands, whose declared parameters are its
 * flags. None of this is in the plugin jar, and none of it is API: only verbs, flags, exit status
 * and the report are promised.
 */
package lacuna.cli;
