package lacuna.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.plugin.PlugIn;
import java.awt.EventQueue;
import lacuna.imagej.review.MethodsWindow;

/** Shows the methods paragraph of the active image. Called from a macro, it prints it. */
public final class ShowMethods implements PlugIn {
  @Override
  public void run(String ignored) {
    MenuCommandRunner.requireLibraries();
    MenuCommandRunner.guard(
        "Show Methods Text",
        () -> {
          ImagePlus image = MenuCommandRunner.activeImage();
          String paragraph = MethodsWindow.paragraph(image);
          if (MenuCommandRunner.isScripted()) {
            IJ.log(paragraph);
          } else {
            EventQueue.invokeLater(() -> MethodsWindow.open(image));
          }
        });
  }
}
