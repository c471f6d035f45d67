package lacuna.imagej.menu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.EventQueue;
import org.junit.jupiter.api.Test;

class ExampleMacrosTest {
  /** Has the members of the Script Editor's window that Lacuna calls. */
  public static final class EditorDouble {
    private final StringBuilder context;

    public EditorDouble(StringBuilder context) {
      this.context = context;
    }

    public void createNewDocument(String title, String text) {
      context.append(title).append(": ").append(text);
    }

    public void setVisible(boolean visible) {
      context.append(visible && EventQueue.isDispatchThread() ? " shown" : " hidden");
    }
  }

  @Test
  void opensTheScriptEditorOrSaysThatItCannot() {
    StringBuilder context = new StringBuilder();
    assertTrue(ExampleMacros.open(EditorDouble.class, context, "a.ijm", "beep;"));
    assertEquals("a.ijm: beep; shown", context.toString());
    assertFalse(ExampleMacros.open(EditorDouble.class, null, "a.ijm", "beep;"));
    assertFalse(ExampleMacros.open(Object.class, context, "a.ijm", "beep;"));
  }
}
