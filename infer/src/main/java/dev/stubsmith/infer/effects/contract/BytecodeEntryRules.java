package dev.stubsmith.infer.effects.contract;

import dev.stubsmith.infer.effects.heap.HeapLocation;
import dev.stubsmith.infer.effects.heap.HeapLocation.ArrayElements;
import dev.stubsmith.infer.effects.heap.HeapLocation.FieldLocation;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.ClassOrigin;
import dev.stubsmith.infer.program.FieldInfo;
import dev.stubsmith.infer.program.Hierarchy;
import dev.stubsmith.stubs.semantics.WriteEntry;
import dev.stubsmith.stubs.semantics.WriteEntryRules;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** The rules of {@code @WritesFields} entries over class files, applied to heap locations. */
public final class BytecodeEntryRules extends WriteEntryRules<ClassInfo, FieldInfo> {
  private final Hierarchy hierarchy;

  public BytecodeEntryRules(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
  }

  /** Whether some of the listed locations allow for all that a write may be. */
  public boolean cover(Collection<HeapLocation> listed, HeapLocation written) {
    if (written == ArrayElements.ANY) {
      return ArrayElements.ANY.kinds().stream().allMatch(kind -> cover(listed, kind));
    }
    if (listed.contains(HeapLocation.JdkState.ANY) && isJdks(written)) {
      return true;
    }
    if (written instanceof HeapLocation.JdkState state && state.detail() != null) {
      return cover(listed, state.detail());
    }
    return listed.stream().anyMatch(entry -> covers(entryFor(entry), entryFor(written)));
  }

  /**
   * Whether a write stays within the JDK. What a contract says of a JDK type leaves out callbacks.
   */
  public static boolean isJdks(HeapLocation written) {
    return written instanceof HeapLocation.JdkState
        || (written instanceof HeapLocation.TypeState state
            && state.type().origin().isJdk()
            && !state.type().name().equals(Hierarchy.OBJECT))
        || (written instanceof HeapLocation.FieldLocation named
            && named.field().owner().origin().isJdk());
  }

  /** Whether only the JDK can name the field. */
  public static boolean isJdkInternal(FieldInfo field) {
    return field.owner().origin().isJdk()
        && !(field.has(Opcodes.ACC_PUBLIC | Opcodes.ACC_PROTECTED)
            && field.owner().has(Opcodes.ACC_PUBLIC)
            && field.owner().name().startsWith("java"));
  }

  /** Whether a write may change a field of some object. */
  public boolean mayChange(HeapLocation written, FieldInfo field) {
    return !(written instanceof ArrayElements)
        && mayChange(entryFor(written), field, type -> isSubtype(type, field.owner()));
  }

  private static WriteEntry<ClassInfo, FieldInfo> entryFor(HeapLocation location) {
    if (location instanceof FieldLocation named) {
      return new WriteEntry.OneField<>(named.field());
    } else if (location instanceof HeapLocation.TypeState state) {
      return new WriteEntry.StateOf<>(state.type());
    } else if (location instanceof HeapLocation.JdkState) {
      return new WriteEntry.JdkFields<>();
    }
    return location instanceof ArrayElements elements
        ? new WriteEntry.ElementsOf<>(kindOf(elements))
        : new WriteEntry.MalformedEntry<>();
  }

  private static TypeKind kindOf(ArrayElements elements) {
    return elements == ArrayElements.REFERENCE
        ? TypeKind.DECLARED
        : TypeKind.valueOf(elements.name());
  }

  /** The locations that an entry allows a method to write. */
  List<HeapLocation> locations(WriteEntry<ClassInfo, FieldInfo> entry) {
    List<HeapLocation> locations = new ArrayList<>();
    if (entry instanceof WriteEntry.OneField<ClassInfo, FieldInfo> one) {
      locations.add(new FieldLocation(one.field()));
    } else if (entry instanceof WriteEntry.StateOf<ClassInfo, FieldInfo> state) {
      locations.add(new HeapLocation.TypeState(state.type(), false));
    } else if (entry instanceof WriteEntry.JdkFields) {
      locations.add(HeapLocation.JdkState.ANY);
    }
    ArrayElements.ANY.kinds().stream()
        .filter(kind -> covers(entry, entryFor(kind)))
        .forEach(locations::add);
    return locations;
  }

  @Override
  protected @Nullable ClassInfo findClass(String name, ClassInfo home) {
    return hierarchy.classNamed(name, home);
  }

  @Override
  protected @Nullable FieldInfo findField(ClassInfo owner, String name) {
    return hierarchy.field(owner, name);
  }

  @Override
  protected String className(ClassInfo type) {
    return type.binaryName();
  }

  @Override
  protected String fieldName(FieldInfo field) {
    return field.name();
  }

  @Override
  protected ClassInfo ownerOf(FieldInfo field) {
    return field.owner();
  }

  @Override
  protected boolean isStatic(FieldInfo field) {
    return field.isStatic();
  }

  @Override
  protected boolean isInProject(FieldInfo field) {
    return field.owner().origin() == ClassOrigin.PROJECT;
  }

  @Override
  protected boolean isSubtype(ClassInfo subtype, ClassInfo supertype) {
    return hierarchy.isSubtype(subtype, supertype.name());
  }

  @Override
  protected boolean isInJdk(ClassInfo type) {
    return type.origin().isJdk();
  }
}
