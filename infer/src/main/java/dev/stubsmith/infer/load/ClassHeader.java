package dev.stubsmith.infer.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.objectweb.asm.ClassReader;

/** The start of a class file: the class's name and those of its direct supertypes. */
public record ClassHeader(String name, List<String> supertypes) {
  public static ClassHeader of(String name, ClassReader reader) {
    List<String> supertypes = new ArrayList<>(Arrays.asList(reader.getInterfaces()));
    if (reader.getSuperName() != null) {
      supertypes.add(reader.getSuperName());
    }
    return new ClassHeader(name, supertypes);
  }
}
