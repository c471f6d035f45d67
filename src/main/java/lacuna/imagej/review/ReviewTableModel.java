package lacuna.imagej.review;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.swing.table.AbstractTableModel;
import lacuna.image.LazyImage;
import lacuna.job.mask.ImageShapes;

/** A review's rows as a table. Its first column has a tick for each that is repaired. */
final class ReviewTableModel extends AbstractTableModel {
  private static final long serialVersionUID = 1L;

  private final transient List<ReviewItem> items;
  private final transient BiConsumer<ReviewItem, Boolean> ticked;
  private final transient List<Column> columns = new ArrayList<>();

  private static final class Column {
    final String heading;
    final Class<?> type;
    final Function<ReviewItem, Object> value;

    Column(String heading, Class<?> type, Function<ReviewItem, Object> value) {
      this.heading = heading;
      this.type = type;
      this.value = value;
    }
  }

  ReviewTableModel(Review review, BiConsumer<ReviewItem, Boolean> ticked) {
    items = review.items;
    this.ticked = ticked;
    columns.add(new Column("repair", Boolean.class, item -> item.taken));
    columns.add(new Column("action", String.class, ReviewItem::action));
    columns.add(new Column("kind", String.class, item -> item.kind));
    columns.add(
        new Column(
            "score", BigDecimal.class, item -> BigDecimal.valueOf((long) (1e3 * item.score()), 3)));
    columns.add(new Column("pixels", Long.class, item -> item.size));
    columns.add(new Column("x", Integer.class, item -> item.x));
    columns.add(new Column("y", Integer.class, item -> item.y));
    LazyImage image = review.image;
    String[] axes = {"channel", "slice", "frame"};
    int[] sizes = {ImageShapes.channels(image), image.slices(), image.frames()};
    IntStream.range(0, 3)
        .filter(axis -> sizes[axis] > 1)
        .forEach(
            axis ->
                columns.add(new Column(axes[axis], Integer.class, item -> item.position[axis])));
  }

  @Override
  public int getRowCount() {
    return items.size();
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public String getColumnName(int column) {
    return columns.get(column).heading;
  }

  @Override
  public Class<?> getColumnClass(int column) {
    return columns.get(column).type;
  }

  @Override
  public Object getValueAt(int row, int column) {
    return columns.get(column).value.apply(items.get(row));
  }

  @Override
  public boolean isCellEditable(int row, int column) {
    return column == 0;
  }

  @Override
  public void setValueAt(Object value, int row, int column) {
    ticked.accept(items.get(row), (Boolean) value);
  }
}
