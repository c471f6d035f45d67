package lacuna.job;

import java.util.HashMap;
import java.util.Map;

/**
 * Gives the name and the literature reference of each way of estimating pixels, for use in the
 * {@link MethodsParagraph}.
 */
final class Citations {
  private static final Map<String, String> BY_ESTIMATOR = new HashMap<>();

  static {
    String zhai = "Zhai et al. 2014, doi:10.3969/j.issn.1001-0548.2014.03.020";
    add("harmonic", "harmonic interpolation");
    add("biharmonic", "biharmonic interpolation");
    add("tv", "total variation by split Bregman (Getreuer 2012, doi:10.5201/ipol.2012.g-tvi)");
    add(
        "active-set",
        "total variation by an active set method (Neri and Zara, after Hintermüller and Stadler 2006)");
    add(
        "l1",
        "anisotropic total variation (Ajibuwa), solved by the primal-dual method of Chambolle and Pock"
            + " (2011, doi:10.1007/s10851-010-0251-1)");
    add("curvature", "total variation by curvature flow (Iwanski 2014)");
    add("chan-shen", "the total variation filter of Chan and Shen (2001; as in " + zhai + ")");
    add("double-cross", "the double-cross total variation filter (" + zhai + ")");
    add("bscb", "transport along level lines (Bertalmío et al. 2000, doi:10.1145/344779.344972)");
    add(
        "exemplar",
        "patch-based synthesis (Wexler et al. 2007, doi:10.1109/TPAMI.2007.60; Barnes et al. 2009,"
            + " doi:10.1145/1531326.1531330)");
    add("kriging", "ordinary kriging (Matheron 1963, doi:10.2113/gsecongeo.58.8.1246)");
    add(
        "patch mixture",
        "a Gaussian mixture model of the image's own patches (Zoran and Weiss 2011,"
            + " doi:10.1109/ICCV.2011.6126278)");
    add(
        "similar patches",
        "non-local Bayes estimation (Lebrun et al. 2013, doi:10.1137/120874989)");
    add("long range", "regression on similar regions of the same image");
    for (String planes : new String[] {"frames", "slices"}) {
      add(
          "other " + planes,
          ("prediction from other " + planes + " along the optical flow")
              + " (Zach et al. 2007, doi:10.1007/978-3-540-74936-3_22)");
    }
    add("likeliest label", "the likeliest label (after Grady 2006, doi:10.1109/TPAMI.2006.233)");
  }

  private Citations() {}

  private static void add(String estimator, String words) {
    BY_ESTIMATOR.put(estimator, words);
  }

  /** Returns the words for a key of {@link lacuna.ops.Report#estimators}. */
  static String of(String estimator) {
    return BY_ESTIMATOR.getOrDefault(estimator, estimator);
  }
}
