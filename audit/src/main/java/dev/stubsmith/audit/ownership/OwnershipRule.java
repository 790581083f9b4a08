package dev.stubsmith.audit.ownership;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The run-time test of one ownership fact. It gives no verdict where the objects are not watched.
 */
public record OwnershipRule(
    String annotation, String target, String member, Map<String, List<String>> values) {
  private static final Set<String> ON_METHODS =
      Set.of(
          "NotOwning",
          "EnsuresCalledMethods",
          "EnsuresCalledMethodsOnException",
          "EnsuresCalledMethodsVarargs",
          "AlwaysCalls");

  /** Whether running code can show such a fact false. */
  public boolean isTestable() {
    return target.startsWith("parameter ")
        ? annotation.equals("Owning") || annotation.equals("MustCallAlias")
        : target.equals("field")
            ? annotation.equals("Owning") || annotation.equals("OwningCollection")
            : ON_METHODS.contains(annotation);
  }

  /**
   * Tests a call that has returned. A fact about an owner gets its verdict later, once that is
   * disposed of.
   */
  public void onReturn(DisposalLog log, AuditedCall call, Consumer<Boolean> verdict) {
    List<Object> argument =
        target.startsWith("parameter ")
            ? call.evaluate(target.replace("parameter ", "#"))
            : List.of();
    Object made =
        member.startsWith("<init>") || target.equals("field") ? call.receiver() : call.result();
    if (target.equals("field") && made != null) {
      String contents = "this." + member + (annotation.equals("Owning") ? "" : "[]");
      Class<?> home = call.home();
      log.promise(
          made, owner -> new AuditedCall(home, owner, List.of(), null).evaluate(contents), verdict);
      return;
    }
    switch (annotation) {
      case "MustCallAlias" ->
          Stream.ofNullable(made)
              .forEach(
                  wrapper -> {
                    List<WeakReference<Object>> wrapped =
                        argument.stream().map(WeakReference::new).toList();
                    log.promise(
                        wrapper,
                        owner ->
                            wrapped.stream().flatMap(one -> Stream.ofNullable(one.get())).toList(),
                        verdict);
                  });
      case "Owning" ->
          DisposalLog.all(
                  argument,
                  value ->
                      log.isDisposed(value)
                          .flatMap(
                              disposed ->
                                  disposed
                                      ? Optional.of(true)
                                      : HeapWalk.reaches(
                                          Stream.concat(
                                              Stream.ofNullable(call.receiver()),
                                              Stream.ofNullable(call.result())),
                                          value)))
              .ifPresent(verdict);
      case "NotOwning" ->
          Optional.ofNullable(call.result())
              .flatMap(result -> HeapWalk.reaches(holders(call), result))
              .ifPresent(verdict);
      case "EnsuresCalledMethods" -> called(log, call, postconditions()).ifPresent(verdict);
      case "EnsuresCalledMethodsVarargs" ->
          called(
                  log,
                  call,
                  values("value").stream()
                      .map(name -> "#" + call.arguments().size() + "[]." + name + "()")
                      .toList())
              .ifPresent(verdict);
      default -> called(log, call, values("onReturn")).ifPresent(verdict);
    }
  }

  /**
   * Tests a call that has thrown a checked exception. The facts say nothing of other exceptions.
   */
  public void onThrow(DisposalLog log, AuditedCall call, Consumer<Boolean> verdict) {
    called(
            log,
            call,
            annotation.equals("EnsuresCalledMethodsOnException")
                ? postconditions()
                : values("onThrow"))
        .ifPresent(verdict);
  }

  private static Stream<Object> holders(AuditedCall call) {
    return Stream.of(
            Stream.ofNullable(call.receiver()),
            call.arguments().stream().flatMap(Stream::<Object>ofNullable),
            HeapWalk.statics(call.home()))
        .flatMap(each -> each);
  }

  private List<String> postconditions() {
    return values("value").stream()
        .flatMap(
            expression -> values("methods").stream().map(name -> expression + "." + name + "()"))
        .toList();
  }

  /** Takes calls such as {@code this.out.close()}. */
  private static Optional<Boolean> called(DisposalLog log, AuditedCall call, List<String> entries) {
    return DisposalLog.all(
        entries,
        entry -> {
          int dot = entry.lastIndexOf('.');
          return DisposalLog.all(
              call.evaluate(entry.substring(0, dot)),
              value -> log.wasCalled(value, entry.substring(dot + 1).replace("()", "")));
        });
  }

  private List<String> values(String element) {
    return values.getOrDefault(element, List.of());
  }
}
