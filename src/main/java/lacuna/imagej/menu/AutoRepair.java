package lacuna.imagej.menu;

import ij.plugin.PlugIn;
import lacuna.imagej.CommandInvocation;
import lacuna.imagej.LacunaCommand;

/** Runs {@code Repair Defects...} with its defaults and no dialog, and records that call. */
public final class AutoRepair implements PlugIn {
  @Override
  public void run(String ignored) {
    Class<? extends LacunaCommand> type = MenuCommandRunner.load("lacuna.commands.RepairDefects");
    MenuCommandRunner.guard(
        "Auto Repair",
        () -> MenuCommandRunner.runUnasked("Auto Repair", CommandInvocation.of(type)));
  }
}
