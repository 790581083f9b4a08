package dev.stubsmith.sources.outline;

import dev.stubsmith.common.cache.EntryFormat;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A {@link FileOutline} as a cache entry. */
final class OutlineFormat implements EntryFormat<FileOutline> {
  @Override
  public void write(FileOutline file, DataOutputStream out) throws IOException {
    writeNames(file.identifiers(), out);
    out.writeBoolean(file.hasFunctions());
    writeNames(file.extended(), out);
    out.writeInt(file.classes().size());
    for (ClassOutline type : file.classes()) {
      EntryFormat.writeText(type.path(), out);
      EntryFormat.writeText(type.outer(), out);
      writeNames(type.supertypes(), out);
      writeDeclaration(type.header(), out);
      out.writeInt(type.members().size());
      for (DeclarationOutline member : type.members()) {
        writeDeclaration(member, out);
      }
    }
  }

  @Override
  public FileOutline read(DataInputStream in) throws IOException {
    Set<String> identifiers = readNames(in);
    boolean hasFunctions = in.readBoolean();
    Set<String> extended = readNames(in);
    List<ClassOutline> classes = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String path = EntryFormat.readText(in);
      String outer = EntryFormat.readText(in);
      Set<String> supertypes = readNames(in);
      DeclarationOutline header = readDeclaration(in);
      List<DeclarationOutline> members = new ArrayList<>();
      for (int count = in.readInt(); count > 0; count--) {
        members.add(readDeclaration(in));
      }
      classes.add(new ClassOutline(path, outer, supertypes, header, members));
    }
    return new FileOutline(identifiers, hasFunctions, classes, extended);
  }

  private static void writeDeclaration(DeclarationOutline declaration, DataOutputStream out)
      throws IOException {
    EntryFormat.writeText(declaration.name(), out);
    out.writeUTF(declaration.fingerprint());
    writeNames(declaration.types(), out);
    writeNames(declaration.words(), out);
    out.writeBoolean(declaration.implicit());
  }

  private static DeclarationOutline readDeclaration(DataInputStream in) throws IOException {
    return new DeclarationOutline(
        EntryFormat.readText(in), in.readUTF(), readNames(in), readNames(in), in.readBoolean());
  }

  private static void writeNames(Set<String> names, DataOutputStream out) throws IOException {
    EntryFormat.writeText(String.join(" ", names), out);
  }

  private static Set<String> readNames(DataInputStream in) throws IOException {
    String joined = EntryFormat.readText(in);
    return joined.isEmpty() ? Set.of() : new HashSet<>(List.of(joined.split(" ")));
  }
}
