package dev.stubsmith.infer.declarations;

import dev.stubsmith.stubs.claim.Claim;
import dev.stubsmith.stubs.claim.Member;
import dev.stubsmith.stubs.model.ClassStub;
import dev.stubsmith.stubs.model.Declaration;
import dev.stubsmith.stubs.model.FieldStub;
import dev.stubsmith.stubs.model.MethodStub;
import dev.stubsmith.stubs.read.Span;
import dev.stubsmith.stubs.read.StubFile;
import java.util.List;

/** The claims that some stub files make about a program, in file order. */
public record StubContents(
    List<StubItem> entries, List<Unmatched> unmatched, List<String> warnings) {
  /** A class, field or method of a stub that the program has, with its annotations. */
  public record StubItem(Member member, Declaration declaration, List<StatedClaim> stated) {}

  /**
   * One annotation in a stub.
   *
   * @param restated whether it only repeats a type annotation of the class file or the annotated
   *     JDK, which the stub would otherwise erase
   */
  public record StatedClaim(Claim claim, StubFile file, Span span, boolean restated) {}

  /**
   * A declaration that the program lacks. The members of a missing class are not listed.
   *
   * @param owner the class that the declaration is, or is directly in
   * @param inherited whether a supertype declares the member, so that a checker takes no
   *     declaration annotation from it and does not complain either
   */
  public record Unmatched(
      StubFile file, ClassStub owner, Declaration declaration, boolean inherited) {
    public Span span() {
      return file.span(declaration);
    }

    /** Such as {@code shop.Cart#add(String, int)}. */
    public String name() {
      if (declaration instanceof MethodStub method) {
        return owner.binaryName() + "#" + method.simpleSignature();
      }
      return owner.binaryName()
          + (declaration instanceof FieldStub ? "#" + declaration.name() : "");
    }
  }

  /** The annotations of all entries. */
  public List<StatedClaim> stated() {
    return entries.stream().flatMap(entry -> entry.stated().stream()).toList();
  }

  /** The claims that the stubs add to what is written elsewhere, each once. */
  public List<Claim> claims() {
    return stated().stream()
        .filter(one -> !one.restated())
        .map(StatedClaim::claim)
        .distinct()
        .toList();
  }
}
