package dev.stubsmith.infer;

import dev.stubsmith.infer.analysis.AnalysisContext;
import dev.stubsmith.infer.contracts.AnnotationSource;
import dev.stubsmith.infer.contracts.Contracts;
import dev.stubsmith.infer.contracts.DeclaredAnnotation;
import dev.stubsmith.infer.fact.EvidenceStep;
import dev.stubsmith.infer.program.ClassInfo;
import dev.stubsmith.infer.program.MethodInfo;
import dev.stubsmith.infer.program.Program;
import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.claim.Target;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Look-ups on a program's members that need no inference: source positions, overridden methods and
 * written annotations.
 */
public final class MemberCatalog {
  private final AnalysisContext context;

  MemberCatalog(AnalysisContext context) {
    this.context = context;
  }

  /** The feature version of the JDK that is read, such as 17. */
  public int javaVersion() {
    return Integer.parseInt(context.program().jdk().version().replaceFirst("\\D.*", ""));
  }

  public boolean isInJdk(Member member) {
    ClassInfo owner = context.program().classOf(member);
    return owner != null && owner.origin().isJdk();
  }

  /** The methods that a member overrides, nearest first. */
  public List<Member> overridden(Member member) {
    MethodInfo method = context.program().method(member);
    return method == null
        ? List.of()
        : context.hierarchy().overridden(method).stream().map(MethodInfo::member).toList();
  }

  /** The source file of a member that the program has, with the first line of its code, if any. */
  public EvidenceStep startOf(Member member) {
    ClassInfo owner = Objects.requireNonNull(context.program().classOf(member));
    MethodInfo method = context.program().method(member);
    return new EvidenceStep(
        member, owner.sourceFile(), method == null ? 0 : method.firstLine(), "starts");
  }

  /** What the member's source says, each annotation once. */
  public List<Claim> annotationsInClassFile(Member member) {
    List<DeclaredAnnotation> written =
        declaredOn(member).stream()
            .filter(one -> one.source() == AnnotationSource.CLASS_FILE)
            .toList();
    // javac records an annotation that fits both a method and its result type in both places.
    Predicate<DeclaredAnnotation> echo =
        one ->
            one.target().equals(Target.RETURN)
                && written.contains(
                    new DeclaredAnnotation(Target.METHOD, one.annotation(), one.source()));
    return written.stream()
        .filter(echo.negate())
        .map(one -> new Claim(member, one.target(), one.annotation()))
        .toList();
  }

  private List<DeclaredAnnotation> declaredOn(Member member) {
    Program program = context.program();
    Contracts contracts = context.contracts();
    if (member.isClass()) {
      return contracts.on(Objects.requireNonNull(program.classOf(member)));
    }
    return member.isField()
        ? contracts.on(Objects.requireNonNull(program.field(member)))
        : contracts.on(Objects.requireNonNull(program.method(member)));
  }
}
