package lacuna.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.Prefs;
import java.awt.event.KeyEvent;
import org.junit.jupiter.api.Test;

class CommandSessionTest {
  @Test
  void followsImageJsThreadSetting() {
    int before = Prefs.getThreads();
    try {
      Prefs.setThreads(before + 3);
      assertEquals(before + 3, CommandSession.imageJ().threads());
    } finally {
      Prefs.setThreads(before);
    }
  }

  @Test
  void isCancelledOnlyByAnEscapeAfterItsStart() {
    CommandSession running = CommandSession.imageJ();
    IJ.setKeyDown(KeyEvent.VK_ESCAPE);
    assertTrue(running.monitor().isCancelled());
    assertFalse(CommandSession.imageJ().monitor().isCancelled());
  }
}
