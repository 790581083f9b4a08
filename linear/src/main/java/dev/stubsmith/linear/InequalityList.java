package dev.stubsmith.linear;

import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;

/**
 * A short, mutable list of inequalities. It is no {@code List} because its loops are the hottest of
 * a whole run, and the quick JIT compiler cannot see through a collection's interfaces.
 */
final class InequalityList implements Iterable<LinearExpression> {
  private static final int MAX_ROWS = 32;
  private static final long MAX_WEIGHT = 1 << 18;
  private static final int FIRST_CAPACITY = 8;
  private static final LinearExpression[] NONE = {};

  private LinearExpression[] rows;
  private int size;

  InequalityList() {
    rows = NONE;
  }

  InequalityList(int capacity) {
    rows = new LinearExpression[capacity];
  }

  InequalityList copy() {
    InequalityList copy = size == 0 ? new InequalityList() : new InequalityList(size + 2);
    System.arraycopy(rows, 0, copy.rows, 0, size);
    copy.size = size;
    return copy;
  }

  int size() {
    return size;
  }

  boolean isEmpty() {
    return size == 0;
  }

  LinearExpression get(int index) {
    return rows[index];
  }

  void set(int index, LinearExpression row) {
    rows[index] = row;
  }

  /** Adds a row as it is. */
  void append(LinearExpression row) {
    if (size == rows.length) {
      LinearExpression[] longer = new LinearExpression[Math.max(FIRST_CAPACITY, 2 * size)];
      System.arraycopy(rows, 0, longer, 0, size);
      rows = longer;
    }
    rows[size++] = row;
  }

  /**
   * Adds an inequality, unless a parallel one is at least as strong. Returns false if it is false
   * whatever the variables.
   */
  boolean add(LinearExpression inequality) {
    if (inequality.isConstant()) {
      return inequality.constant() >= 0;
    }
    LinearExpression row = inequality.tightened();
    int parallel = indexOfParallel(row);
    if (parallel < 0 && row.weight <= MAX_WEIGHT) {
      append(row);
    } else if (parallel >= 0 && row.constant() < rows[parallel].constant()) {
      rows[parallel] = row;
    }
    return true;
  }

  /** The first row that differs from this one at most in its constant, or -1. */
  int indexOfParallel(LinearExpression row) {
    for (int i = 0; i < size; i++) {
      if (rows[i].direction == row.direction && rows[i].isParallelTo(row)) {
        return i;
      }
    }
    return -1;
  }

  /** For a list that was filled by {@link #add}, and so has no two parallel rows. */
  boolean contains(LinearExpression row) {
    int parallel = indexOfParallel(row);
    return parallel >= 0 && rows[parallel].constant() == row.constant();
  }

  void remove(int index) {
    System.arraycopy(rows, index + 1, rows, index, --size - index);
  }

  /** Removes and returns the rows that mention a variable. */
  InequalityList extract(int variable) {
    InequalityList extracted = new InequalityList();
    int kept = 0;
    for (int i = 0; i < size; i++) {
      LinearExpression row = rows[i];
      if (row.mentions(variable)) {
        extracted.append(row);
      } else if (kept++ != i) {
        rows[kept - 1] = row;
      }
    }
    size = kept;
    return extracted;
  }

  void clear() {
    size = 0;
  }

  /** Drops the rows of the greatest weight, if there are too many. */
  void trim() {
    keepSimplest(MAX_ROWS);
  }

  void keepSimplest(int count) {
    if (size > count) {
      sortByWeight();
      size = count;
    }
  }

  /** Stable. By insertion, since the rows are few and often sorted already. */
  void sortByWeight() {
    for (int i = 1; i < size; i++) {
      LinearExpression row = rows[i];
      int place = i;
      for (; place > 0 && rows[place - 1].weight > row.weight; place--) {
        rows[place] = rows[place - 1];
      }
      rows[place] = row;
    }
  }

  boolean isSameAs(InequalityList other) {
    boolean same = size == other.size;
    for (int i = 0; same && i < size; i++) {
      same = rows[i].equals(other.rows[i]);
    }
    return same;
  }

  int fingerprint() {
    int hash = 0;
    for (int i = 0; i < size; i++) {
      hash = 8191 * hash + rows[i].hashCode();
    }
    return hash;
  }

  @Override
  public Iterator<LinearExpression> iterator() {
    return new Iterator<>() {
      private int next;

      @Override
      public boolean hasNext() {
        return next < size;
      }

      @Override
      public LinearExpression next() {
        if (next >= size) {
          throw new NoSuchElementException();
        }
        return rows[next++];
      }
    };
  }

  @Override
  public String toString() {
    return Arrays.toString(Arrays.copyOf(rows, size));
  }
}
