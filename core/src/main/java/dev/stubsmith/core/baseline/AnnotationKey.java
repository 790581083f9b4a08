package dev.stubsmith.core.baseline;

import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.model.PlacedAnnotation;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * The identity of one annotation in a stub, as the ledger records it. It does not depend on
 * formatting, imports or the order of values.
 *
 * @param declaration such as {@code shop.Cart#add(String, int)}
 * @param hash of the target and the annotation
 */
public record AnnotationKey(String declaration, String hash) {
  public static AnnotationKey of(
      String className, Declaration declaration, PlacedAnnotation placed) {
    return new AnnotationKey(nameOf(className, declaration), hash(placed));
  }

  /**
   * A claim's key without parameter types, and so shared by all overloads, since a claim does not
   * spell its parameters.
   */
  public static AnnotationKey byName(Claim claim) {
    Member member = claim.member();
    String name = member.className() + (member.isClass() ? "" : "#" + member.name());
    return new AnnotationKey(name, hash(new PlacedAnnotation(claim.target(), claim.annotation())));
  }

  public AnnotationKey byName() {
    int parameters = declaration.indexOf('(');
    return parameters < 0 ? this : new AnnotationKey(declaration.substring(0, parameters), hash);
  }

  /** The keys of all annotations in these classes, their members and their nested classes. */
  public static Set<AnnotationKey> allIn(List<ClassStub> classes) {
    Set<AnnotationKey> keys = new HashSet<>();
    for (ClassStub type : classes.stream().flatMap(ClassStub::withNested).toList()) {
      withMembers(type).forEach(declaration -> keys.addAll(on(type.binaryName(), declaration)));
    }
    return keys;
  }

  public static List<AnnotationKey> on(String className, Declaration declaration) {
    return PlacedAnnotation.on(declaration).stream()
        .map(one -> of(className, declaration, one))
        .toList();
  }

  /** A class, its fields and its methods. */
  public static List<Declaration> withMembers(ClassStub type) {
    List<Declaration> declarations = new ArrayList<>(List.of(type));
    declarations.addAll(type.fields());
    declarations.addAll(type.methods());
    return declarations;
  }

  /** The declaration's name and simple parameter types, by which a checker matches it. */
  public static String nameOf(String className, Declaration declaration) {
    if (declaration instanceof MethodStub method) {
      return className + "#" + method.simpleSignature();
    }
    return declaration instanceof FieldStub ? className + "#" + declaration.name() : className;
  }

  /** Ledgers are committed, so what goes into this is part of their format. */
  private static String hash(PlacedAnnotation placed) {
    Target target = placed.target();
    StringBuilder text = new StringBuilder(target.label() + target.typePath());
    text.append(' ').append(placed.annotation().simpleName());
    new TreeMap<>(placed.annotation().values())
        .forEach(
            (element, value) ->
                text.append(element)
                    .append(value.items().stream().map(AnnotationKey::spell).sorted().toList()));
    CRC32 hash = new CRC32();
    hash.update(text.toString().getBytes(StandardCharsets.UTF_8));
    return HexFormat.of().toHexDigits((int) hash.getValue());
  }

  /** A class may be imported or named in full. */
  private static String spell(Value value) {
    return value instanceof Value.ClassLiteral literal
        ? literal.name().substring(literal.name().lastIndexOf('.') + 1)
        : value.toString();
  }
}
