/** Build steps that make the update site and install into Fiji. They are in neither jar. */
package lacuna.cli.site;
