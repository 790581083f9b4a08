package dev.stubsmith.infer.ownership.model;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.fact.Dialect;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.MethodInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.signature.SignatureReader;
import org.objectweb.asm.signature.SignatureVisitor;
import org.objectweb.asm.tree.LocalVariableNode;

/**
 * The classes that the inputs' declarations and local variables use as type arguments, where the
 * checker would object to a resource.
 */
public final class TypeArgumentUses {
  private static final Pattern PLAIN_ARGUMENTS = Pattern.compile("L[^<;]+<((?:L[^<;]+;)+)>;");

  private final AnalysisContext context;
  private final ConfinedContainers confined;

  /** For each class that is a type argument, the generic classes that it is given to. */
  private @Nullable Map<String, Set<String>> generics;

  TypeArgumentUses(AnalysisContext context, ConfinedContainers confined) {
    this.context = context;
    this.confined = confined;
  }

  /**
   * The classes in a field's signature such as {@code Map<String, Peer>}; none if any is generic,
   * an array or a wildcard.
   */
  public static List<String> plainArguments(String signature) {
    Matcher plain = PLAIN_ARGUMENTS.matcher(signature);
    return plain.matches()
        ? Stream.of(plain.group(1).split(";")).map(argument -> argument.substring(1)).toList()
        : List.of();
  }

  public boolean contains(ClassInfo type) {
    return all().containsKey(type.name());
  }

  /** The generic classes that have a type argument which passes the test. */
  public SortedSet<String> genericsOf(Predicate<Type> argument) {
    SortedSet<String> found = new TreeSet<>();
    all()
        .forEach(
            (name, users) ->
                found.addAll(argument.test(Type.getObjectType(name)) ? users : Set.of()));
    return found;
  }

  private Map<String, Set<String>> all() {
    if (generics == null) {
      generics = collect();
    }
    return generics;
  }

  private Map<String, Set<String>> collect() {
    Map<String, Set<String>> found = new HashMap<>();
    // Stubsmith's checker accepts a confined container of resources, and its views.
    boolean isNative = context.options().dialect() == Dialect.NATIVE;
    Set<MethodInfo> viewing = isNative ? confined.users() : Set.of();
    for (ClassInfo type : context.program().inputs()) {
      scan(type.node().signature, found);
      for (FieldInfo field : type.fields()) {
        String signature = field.node().signature;
        boolean accepted =
            isNative
                && signature != null
                && !plainArguments(signature).isEmpty()
                && confined.calls(field).isPresent();
        scan(accepted ? null : signature, found);
      }
      for (MethodInfo method : type.methods()) {
        scan(method.node().signature, found);
        List<LocalVariableNode> locals = method.body().localVariables;
        if (locals != null && !viewing.contains(method)) {
          locals.forEach(local -> scan(local.signature, found));
        }
      }
    }
    return found;
  }

  private static void scan(@Nullable String signature, Map<String, Set<String>> found) {
    if (signature == null) {
      return;
    }
    SignatureVisitor visitor =
        new SignatureVisitor(Opcodes.ASM9) {
          private final Deque<String> open = new ArrayDeque<>();
          private boolean exact;

          @Override
          public void visitEnd() {
            open.pop();
          }

          @Override
          public SignatureVisitor visitTypeArgument(char wildcard) {
            // The checker does accept a resource as the bound of a wildcard.
            exact = wildcard == INSTANCEOF;
            return this;
          }

          @Override
          public void visitTypeVariable(String name) {
            exact = false;
          }

          @Override
          public void visitClassType(String name) {
            if (exact) {
              found.computeIfAbsent(name, key -> new HashSet<>()).add(open.element());
            }
            exact = false;
            open.push(name);
          }
        };
    try {
      new SignatureReader(signature).accept(visitor);
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | NoSuchElementException malformed) {
      // The JVM does not check signatures; what was read up to the damage stands.
    }
  }
}
