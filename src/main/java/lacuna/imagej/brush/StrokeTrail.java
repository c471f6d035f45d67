package lacuna.imagej.brush;

import ij.ImagePlus;
import ij.gui.ImageCanvas;
import ij.gui.Roi;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import lacuna.imagej.preview.CanvasLayer;

/** The strokes on a canvas that are being painted or wait to be healed. For the event thread. */
final class StrokeTrail extends Roi {
  private static final long serialVersionUID = 1L;

  private final transient ImageCanvas canvas;
  private final transient CanvasLayer layer;
  private final transient List<Stroke> strokes = new ArrayList<>();

  StrokeTrail(ImagePlus image) {
    super(0, 0, image.getWidth(), image.getHeight());
    canvas = image.getCanvas();
    layer = new CanvasLayer(canvas);
  }

  boolean isShowingOn(ImageCanvas other) {
    return !strokes.isEmpty() && canvas.equals(other);
  }

  Stroke begin(int size) {
    Stroke stroke = new Stroke(size);
    strokes.add(stroke);
    layer.show(this);
    return stroke;
  }

  void end(Stroke stroke) {
    strokes.remove(stroke);
    layer.show(strokes.isEmpty() ? null : this);
  }

  @Override
  public void draw(Graphics graphics) {
    Graphics2D g = (Graphics2D) graphics.create();
    g.setColor(new Color(255, 255, 0, 130));
    for (Stroke stroke : new ArrayList<>(strokes)) {
      Path2D path = new Path2D.Double();
      for (Point point : stroke.points) {
        double screenX = canvas.screenXD(point.x + 0.5);
        double screenY = canvas.screenYD(point.y + 0.5);
        if (path.getCurrentPoint() == null) {
          path.moveTo(screenX, screenY);
        }
        path.lineTo(screenX, screenY);
      }
      float thickness = (float) (stroke.size * canvas.getMagnification());
      g.setStroke(new BasicStroke(thickness, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
      g.draw(path);
    }
    g.dispose();
  }

  /** The pixels that the brush's centre has passed. */
  static final class Stroke {
    private final int size;
    private final List<Point> points = new ArrayList<>();

    private Stroke(int size) {
      this.size = size;
    }

    void add(int x, int y) {
      Point point = new Point(x, y);
      if (points.isEmpty() || !point.equals(points.get(points.size() - 1))) {
        points.add(point);
      }
    }

    /** Returns the points as the command takes them: x,y,x,y and so on. */
    String points() {
      return points.stream().map(point -> point.x + "," + point.y).collect(Collectors.joining(","));
    }
  }
}
