package lacuna.testing.imagej;

import java.awt.GraphicsEnvironment;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import net.imagej.patcher.LegacyEnvironment;
import net.imagej.patcher.LegacyInjector;

/**
 * The main class of ImageJ's JVM. It serves requests on standard input until that closes. It names
 * no class of ImageJ, which must be patched before it loads.
 */
final class ImageJLauncher {
  private ImageJLauncher() {}

  public static void main(String[] arguments) throws Exception {
    ObjectOutputStream replies = new ObjectOutputStream(System.out);
    replies.flush();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      if (GraphicsEnvironment.isHeadless()) {
        patch();
      }
      RequestHandler stage = new RequestHandler(printed);
      ObjectInputStream requests = new ObjectInputStream(System.in);
      while (true) {
        replies.writeObject(
            stage.perform((String) requests.readObject(), (String[]) requests.readObject()));
        replies.flush();
      }
    } catch (EOFException e) {
      Runtime.getRuntime().halt(0);
    } catch (Exception | Error e) {
      e.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  private static void patch() throws ClassNotFoundException {
    LegacyInjector.preinit();
    new LegacyEnvironment(ImageJLauncher.class.getClassLoader(), true).runMacro("", "");
  }
}
