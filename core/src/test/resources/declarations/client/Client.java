import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import kinds.Kinds;
import kinds.Top$Level;
import org.checkerframework.checker.nullness.qual.Nullable;

class Client {
  @Nullable String field;

  /** Any of these calls would drop the refinement if its stub had not arrived. */
  int refinementSurvives(List<String> list, Kinds.Shape shape, Kinds.Pair pair) {
    field = "";
    Kinds<String> kinds = new Kinds<>(1, 2, 3);
    kinds.new Inner<Integer>(null, list).new Innermost(1L, null).both("", 1);
    Kinds.Dollar$Name.größe$(new Kinds.Dollar$Name[0][0]);
    Kinds.Color.RED.paint();
    Kinds.Color.valueOf("RED");
    new Kinds.Pair(null, new String[0]);
    pair.first();
    Kinds.Pair.call();
    shape.draw();
    shape.redraw();
    Kinds.Shape.call();
    Top$Level.call();
    Unpackaged.call();
    Kinds.maybeVarargs("", null);
    Kinds.legacy(null);
    Kinds.<@Nullable String>nullableOnly(null);
    System.out.println((String) null);
    return field.length();
  }

  int refinementIsDropped(Runnable unknown) {
    field = "";
    unknown.run();
    return field.length(); // warning
  }

  void typeAnnotationsSurvive(Kinds<@Nullable String> kinds, Kinds.Pair pair, BufferedReader in)
      throws IOException {
    kinds.maybeInner().hashCode(); // warning
    Kinds.maybeItems().get(0).length(); // warning
    Kinds.maybeElements()[0].length(); // warning
    Kinds.maybeArray().hashCode(); // warning
    Kinds.legacy("").hashCode(); // warning
    Kinds.<@Nullable String>nonNullOnly(null); // warning
    Kinds.parse(new java.util.Date()).length(); // warning
    Kinds.parse(new java.sql.Date(0)).length();
    pair.first().length(); // warning
    new Kinds.Pair("", null); // warning
    in.readLine().length(); // warning
  }
}
