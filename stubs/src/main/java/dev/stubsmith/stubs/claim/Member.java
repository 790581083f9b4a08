package dev.stubsmith.stubs.claim;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A class, field, method or constructor.
 *
 * @param className the binary name, such as {@code shop.Cart$Line}
 * @param name empty for the class itself; {@code <init>} for a constructor
 * @param descriptor a method's JVM descriptor; empty for a class or field
 */
public record Member(String className, String name, String descriptor)
    implements Comparable<Member> {
  public static Member ofClass(String className) {
    return new Member(className, "", "");
  }

  public static Member ofField(String className, String name) {
    return new Member(className, name, "");
  }

  public boolean isClass() {
    return name.isEmpty();
  }

  public boolean isField() {
    return !isClass() && !isMethod();
  }

  /** Whether this is a method or a constructor. */
  public boolean isMethod() {
    return !descriptor.isEmpty();
  }

  public boolean isConstructor() {
    return name.equals("<init>");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Member that
        && name.equals(that.name)
        && className.equals(that.className)
        && descriptor.equals(that.descriptor);
  }

  @Override
  public int hashCode() {
    return (31 * className.hashCode() + name.hashCode()) * 31 + descriptor.hashCode();
  }

  @Override
  public int compareTo(Member other) {
    int order = className.compareTo(other.className);
    order = order != 0 ? order : name.compareTo(other.name);
    return order != 0 ? order : descriptor.compareTo(other.descriptor);
  }

  /** As people write it: {@code shop.Cart#add(String, int)}. */
  @Override
  public String toString() {
    if (isClass()) {
      return className;
    }
    String parameters = isMethod() ? "(" + String.join(", ", simpleParameterTypes()) + ")" : "";
    return className + "#" + name + parameters;
  }

  /** The descriptor's parameter types without package or outer class, such as {@code Entry[]}. */
  public List<String> simpleParameterTypes() {
    List<String> types = new ArrayList<>();
    for (int at = 1; at < descriptor.length() && descriptor.charAt(at) != ')'; at++) {
      int dimensions = 0;
      for (; descriptor.charAt(at) == '['; at++) {
        dimensions++;
      }
      int start = at;
      if (descriptor.charAt(at) == 'L') {
        at = descriptor.indexOf(';', at);
      }
      types.add(simpleName(descriptor.substring(start, at + 1)) + "[]".repeat(dimensions));
    }
    return types;
  }

  private static String simpleName(String type) {
    return switch (type) {
      case "Z" -> "boolean";
      case "B" -> "byte";
      case "C" -> "char";
      case "S" -> "short";
      case "I" -> "int";
      case "J" -> "long";
      case "F" -> "float";
      case "D" -> "double";
      default -> {
        int separator = Math.max(type.lastIndexOf('/'), type.lastIndexOf('$', type.length() - 3));
        yield type.substring(Math.max(separator, 0) + 1, type.length() - 1);
      }
    };
  }
}
