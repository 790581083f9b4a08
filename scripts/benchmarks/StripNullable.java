import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.TypeReference;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeAnnotationNode;

/**
 * Copies a jar's classes to a folder without their {@code @Nullable} type annotations, and prints
 * the class, member, target and type path of each that the source has.
 */
public final class StripNullable {
  public static void main(String[] arguments) throws IOException {
    try (ZipFile jar = new ZipFile(arguments[0])) {
      for (ZipEntry entry : jar.stream().toList()) {
        if (entry.getName().endsWith(".class") && !entry.getName().startsWith("META-INF/")) {
          ClassNode type = new ClassNode();
          new ClassReader(jar.getInputStream(entry)).accept(type, 0);
          strip(type);
          ClassWriter writer = new ClassWriter(0);
          type.accept(writer);
          Path copy = Path.of(arguments[1], entry.getName());
          Files.createDirectories(copy.getParent());
          Files.write(copy, writer.toByteArray());
        }
      }
    }
  }

  private static void strip(ClassNode type) {
    String owner = type.name.replace('/', '.') + "\t";
    for (FieldNode field : type.fields) {
      strip(field.visibleTypeAnnotations, owner + field.name, field.access);
      strip(field.invisibleTypeAnnotations, owner + field.name, field.access);
    }
    for (MethodNode method : type.methods) {
      String member = owner + method.name + method.desc;
      strip(method.visibleTypeAnnotations, member, method.access);
      strip(method.invisibleTypeAnnotations, member, method.access);
    }
  }

  private static void strip(List<TypeAnnotationNode> annotations, String member, int access) {
    if (annotations == null) {
      return;
    }
    for (TypeAnnotationNode annotation : List.copyOf(annotations)) {
      TypeReference place = new TypeReference(annotation.typeRef);
      String target =
          switch (place.getSort()) {
            case TypeReference.FIELD -> "field";
            case TypeReference.METHOD_RETURN -> "return";
            case TypeReference.METHOD_FORMAL_PARAMETER ->
                "parameter " + (place.getFormalParameterIndex() + 1);
            default -> "";
          };
      if (annotation.desc.endsWith("/Nullable;") && !target.isEmpty()) {
        annotations.remove(annotation);
        // A step into an inner class stays on the same type.
        String path = annotation.typePath == null ? "" : annotation.typePath.toString();
        if ((access & Opcodes.ACC_SYNTHETIC) == 0) {
          System.out.println(member + "\t" + target + "\t" + path.replace(".", ""));
        }
      }
    }
  }
}
