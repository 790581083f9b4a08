package lib;

@lombok.Getter
@lombok.Setter
public class Counter {
  private int count;
  private int resets;

  public void reset() {
    setCount(0);
  }
}
