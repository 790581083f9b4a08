package dev.stubsmith.rewrite.parse;

import dev.stubsmith.stubs.claim.Target;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/**
 * Maps a record's implicitly declared fields, accessors and constructor parameters to the
 * components that declare them (JLS 8.10.3).
 */
public final class ImplicitRecordMembers {
  private final List<? extends RecordComponentElement> components;
  private final Set<Element> writtenOut;
  private final List<ExecutableElement> constructors;

  /** Takes the members that the record declares in its body, less a compact constructor. */
  public ImplicitRecordMembers(TypeElement record, Set<Element> writtenOut) {
    this.components = record.getRecordComponents();
    this.constructors = ElementFilter.constructorsIn(record.getEnclosedElements());
    this.writtenOut = writtenOut;
  }

  /** The index of the component that stands for a place on a member, or -1. */
  public int componentBehind(Element member, Target target) {
    if (writtenOut.contains(member) || target.kind() == Target.TargetKind.RECEIVER) {
      return -1;
    }
    if (member.getKind() == ElementKind.CONSTRUCTOR) {
      return target.parameter() <= components.size() ? target.parameter() - 1 : -1;
    }
    for (int index = 0; index < components.size(); index++) {
      RecordComponentElement component = components.get(index);
      if (member.getKind().isField()
          ? member.getSimpleName().contentEquals(component.getSimpleName())
          : member.equals(component.getAccessor())) {
        return index;
      }
    }
    return -1;
  }

  public boolean hasImplicitAccessor(int index) {
    return !writtenOut.contains(components.get(index).getAccessor());
  }

  public boolean hasImplicitParameters() {
    return !writtenOut.containsAll(constructors);
  }
}
