package dev.stubsmith.checker.outline;

import com.sun.source.tree.Tree;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;

/**
 * An approximate backward slice of a method body from one statement. It ignores control flow, so it
 * is a heuristic that a checker run must confirm.
 */
final class SourceSlice {
  private final List<SymbolUse> uses;
  private final Tree focus;
  private final long horizon;
  private final Set<Element> variables = new HashSet<>();

  /** Calls that end after {@code horizon} cannot have run before the focus. */
  SourceSlice(List<SymbolUse> uses, Tree focus, long horizon) {
    this.uses = uses;
    this.focus = focus;
    this.horizon = horizon;
    Set<Tree> steps = Set.of(focus);
    while (variables.addAll(
        in(steps).filter(SymbolUse::isVariable).map(SymbolUse::element).toList())) {
      steps = stepsWhere(use -> use.isWrite() && use.end() <= horizon && involves(use.element()));
    }
  }

  /** Whether the focus uses the variable, or one that was computed from it. */
  boolean involves(Element variable) {
    return variables.contains(variable);
  }

  Stream<SymbolUse> atFocus() {
    return in(Set.of(focus));
  }

  Stream<SymbolUse> feeding() {
    return Stream.concat(atFocus(), in(stepsWhere(use -> involves(use.element()))));
  }

  Stream<SymbolUse> earlierCalls() {
    return uses.stream().filter(use -> use.isCall() && use.end() <= horizon);
  }

  /** The earlier calls from the first use of something whose refinement a call can erase. */
  Stream<SymbolUse> interveningCalls() {
    Set<Element> getters =
        atFocus().filter(SymbolUse::isCall).map(SymbolUse::element).collect(Collectors.toSet());
    long first =
        uses.stream()
            .filter(use -> getters.contains(use.element()) || isMutableField(use.element()))
            .mapToLong(SymbolUse::end)
            .min()
            .orElse(Long.MAX_VALUE);
    return earlierCalls().filter(call -> call.end() >= first);
  }

  private boolean isMutableField(Element element) {
    return involves(element)
        && element.getKind().isField()
        && !element.getModifiers().contains(Modifier.FINAL);
  }

  private Set<Tree> stepsWhere(Predicate<SymbolUse> wanted) {
    return uses.stream().filter(wanted).map(SymbolUse::step).collect(Collectors.toSet());
  }

  private Stream<SymbolUse> in(Set<Tree> steps) {
    return uses.stream().filter(use -> steps.contains(use.step()));
  }
}
