package dev.stubsmith.stubs.semantics;

import dev.stubsmith.stubs.semantics.WriteEntry.ElementsOf;
import dev.stubsmith.stubs.semantics.WriteEntry.HiddenField;
import dev.stubsmith.stubs.semantics.WriteEntry.HiddenState;
import dev.stubsmith.stubs.semantics.WriteEntry.MalformedEntry;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import javax.lang.model.SourceVersion;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * The syntax and meaning of {@code @WritesFields} entries, over an abstract model of classes.
 *
 * <p>There are two relations. {@link #covers} under-approximates, and is for proving a list. {@link
 * #mayChange} over-approximates, and is for relying on one. Soundness needs the first to imply the
 * second, which holds by construction.
 *
 * @param <T> a class, as ASM or javac models it
 * @param <F> a field
 */
public abstract class WriteEntryRules<T, F> {
  private static final Pattern LOCAL_CLASS = Pattern.compile("\\$\\d");
  private static final Pattern ARRAY =
      Pattern.compile("(boolean|byte|char|short|int|long|float|double|Object)\\[]");
  private static final Set<String> ARRAY_SUPERTYPES =
      Set.of("java.lang.Object", "java.lang.Cloneable", "java.io.Serializable");

  protected WriteEntryRules() {}

  /** The class that an entry on a method of {@code home} means by a canonical or binary name. */
  protected abstract @Nullable T findClass(String name, T home);

  /** The field that a class declares or inherits. */
  protected abstract @Nullable F findField(T owner, String name);

  protected abstract String className(T type);

  protected abstract String fieldName(F field);

  protected abstract T ownerOf(F field);

  protected abstract boolean isStatic(F field);

  /** Whether the field belongs to the code being analysed, not to a library. */
  protected abstract boolean isInProject(F field);

  protected abstract boolean isInJdk(T type);

  protected abstract boolean isSubtype(T subtype, T supertype);

  /** Whether a binary name is that of a local or anonymous class, which javac cannot look up. */
  public static boolean isLocalClass(String name) {
    return LOCAL_CLASS.matcher(name).find();
  }

  /** Parses an entry on a method that {@code home} declares. */
  public final WriteEntry<T, F> parse(String text, T home) {
    if (text.equals(WriteEntry.JdkFields.TEXT)) {
      return new WriteEntry.JdkFields<>();
    }
    if (ARRAY.matcher(text).matches()) {
      String element = text.replace("[]", "").replace("Object", "declared");
      return new ElementsOf<>(TypeKind.valueOf(element.toUpperCase(Locale.ROOT)));
    }
    int dot = text.lastIndexOf('.');
    String owner = text.substring(0, Math.max(dot, 0));
    String name = text.substring(dot + 1);
    boolean star = dot >= 0 && name.equals("*");
    if ((dot >= 0 && !SourceVersion.isName(owner)) || !(star || SourceVersion.isName(name))) {
      return new MalformedEntry<>();
    }
    T type = dot < 0 ? home : findClass(owner, home);
    if (star) {
      return type == null ? new HiddenState<>(owner) : new WriteEntry.StateOf<>(type);
    }
    F field = type == null ? null : findField(type, name);
    return field == null ? new HiddenField<>(owner, name) : new WriteEntry.OneField<>(field);
  }

  /** Whether {@code wide} certainly allows every write that {@code narrow} does. */
  public final boolean covers(WriteEntry<T, F> wide, WriteEntry<T, F> narrow) {
    if (wide instanceof WriteEntry.JdkFields<T, F>
        && narrow instanceof WriteEntry.OneField<T, F> one) {
      return isInJdk(ownerOf(one.field()));
    }
    if (!(wide instanceof WriteEntry.StateOf<T, F> state)) {
      return wide.equals(narrow);
    }
    if (narrow instanceof WriteEntry.JdkFields<T, F>) {
      return className(state.type()).equals("java.lang.Object");
    }
    if (narrow instanceof WriteEntry.OneField<T, F> one) {
      return isSubtype(ownerOf(one.field()), state.type());
    }
    return narrow instanceof WriteEntry.StateOf<T, F> other
        ? isSubtype(other.type(), state.type())
        : narrow instanceof ElementsOf<T, F> && ARRAY_SUPERTYPES.contains(className(state.type()));
  }

  /**
   * Whether the entry may allow a write to a field.
   *
   * @param objectMayBe whether the field's object may be an instance of a type
   */
  public final boolean mayChange(WriteEntry<T, F> entry, F field, Predicate<T> objectMayBe) {
    if (covers(entry, new WriteEntry.OneField<>(field))) {
      return true;
    } else if (entry instanceof WriteEntry.StateOf<T, F> state) {
      return !isStatic(field) && objectMayBe.test(state.type());
    } else if (entry instanceof HiddenField<T, F> hidden) {
      return fieldName(field).equals(hidden.name());
    } else if (entry instanceof HiddenState<T, F> hidden) {
      // Its supertypes are unknown, but a hidden library class extends nothing in the project.
      return isLocalClass(hidden.type()) || !isInProject(field);
    }
    return entry instanceof MalformedEntry<T, F>;
  }

  /** Whether the entry may allow a write to an array element of a kind. */
  public final boolean mayChange(WriteEntry<T, F> entry, TypeKind element) {
    return entry instanceof MalformedEntry<T, F>
        || covers(entry, new ElementsOf<>(element.isPrimitive() ? element : TypeKind.DECLARED));
  }
}
