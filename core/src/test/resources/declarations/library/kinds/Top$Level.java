package kinds;

public class Top$Level {
  public static void call() {}
}
