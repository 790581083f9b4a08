public class Unpackaged {
  public static void call() {}
}

class Auxiliary {
  void call() {}
}
