package dev.stubsmith.checker.index;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.stubsmith.checker.promise.PromiseSubchecker;
import dev.stubsmith.checker.relations.WarningRefuter;
import dev.stubsmith.checker.relations.WarningRefuter.IndexWarning;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.annotation.processing.SupportedOptions;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import org.checkerframework.checker.index.IndexChecker;
import org.checkerframework.common.basetype.BaseTypeVisitor;
import org.checkerframework.framework.source.SourceChecker;
import org.jspecify.annotations.Nullable;

/**
 * CF's Index Checker, honouring {@code @WritesFields} and {@code @ThrowsException}, and without the
 * warnings that a relational analysis proves false. {@code -AnoRelations} keeps those.
 */
@SupportedOptions({"listIndexing", StubsmithIndexChecker.NO_RELATIONS})
public final class StubsmithIndexChecker extends IndexChecker {
  static final String NO_RELATIONS = "noRelations";

  /** A message starts with its key in brackets, after a prefix or a list of them if so asked. */
  private static final Pattern KEY = Pattern.compile("\\[(?:\\[[^\\]]*\\]:|\\w+:)?([\\w.]+)\\]");

  /** A message that is held back, with what it says if it is one of the type checkers'. */
  private record HeldMessage(Runnable print, @Nullable IndexWarning warning) {}

  private @Nullable WarningRefuter refuter;
  private @Nullable List<HeldMessage> held;
  private @Nullable TreePath checked;

  /** For javac, which makes processors by reflection. */
  public StubsmithIndexChecker() {}

  @Override
  protected Set<Class<? extends SourceChecker>> getImmediateSubcheckerClasses() {
    return PromiseSubchecker.before(super.getImmediateSubcheckerClasses());
  }

  @Override
  public void typeProcess(TypeElement element, TreePath path) {
    checked = path;
    super.typeProcess(element, path);
  }

  @Override
  protected BaseTypeVisitor<?> createSourceVisitor() {
    return new DeadCodeVisitor(this);
  }

  /** Every subchecker's messages are printed from here, once the whole class has been checked. */
  @Override
  protected void printStoredMessages(CompilationUnitTree unit) {
    List<HeldMessage> messages = new ArrayList<>();
    held = hasOption(NO_RELATIONS) ? null : messages;
    super.printStoredMessages(unit);
    held = null;
    TreePath type = checked;
    boolean hasStubs =
        type != null
            && hasOption("stubs")
            && !hasOption(NO_RELATIONS)
            && !shouldSkipDefs((ClassTree) type.getLeaf());
    if (messages.isEmpty() && !hasStubs) {
      return;
    }
    if (refuter == null) {
      refuter = new WarningRefuter(this);
    }
    Set<IndexWarning> refuted =
        refuter.refuted(
            messages.stream().flatMap(message -> Stream.ofNullable(message.warning)).toList());
    messages.removeIf(message -> refuted.contains(message.warning));
    messages.forEach(message -> message.print.run());
    if (type != null && hasStubs && messageStore != null) {
      messageStore.clear();
      for (Tree operand :
          refuter.overlooked(
              type,
              messages.stream().flatMap(message -> Stream.ofNullable(message.warning)).toList())) {
        reportError(operand, "bounds.unproved");
      }
      super.printStoredMessages(unit);
    }
  }

  @Override
  protected void printOrStoreMessage(
      Diagnostic.Kind kind,
      String message,
      Tree source,
      CompilationUnitTree root,
      StackTraceElement[] trace) {
    Runnable print = () -> super.printOrStoreMessage(kind, message, source, root, trace);
    if (held == null) {
      print.run();
    } else {
      held.add(new HeldMessage(print, parse(kind, message, source, root)));
    }
  }

  private @Nullable IndexWarning parse(
      Diagnostic.Kind kind, String message, Tree source, CompilationUnitTree root) {
    Matcher key = KEY.matcher(message);
    TreePath path = key.lookingAt() ? TreePath.getPath(root, source) : null;
    if (path == null || messageStore == null) {
      return null;
    }
    List<SourceChecker> issuers = new ArrayList<>(getSubcheckers());
    issuers.add(this);
    // A stored message does not tell who sent it, but it can be looked up by its sender.
    issuers.removeIf(
        issuer ->
            !messageStore.contains(
                new CheckerMessage(kind, message, source, issuer, new StackTraceElement[0]) {}));
    return new IndexWarning(issuers, key.group(1), path);
  }
}
