package lacuna.detect;

/** Finds a family of defects in a window. A detector keeps no state. */
public interface DefectDetector {
  /** Reports to a window what is found in it, if the window's criteria ask for that kind. */
  void search(DefectWindow window);
}
