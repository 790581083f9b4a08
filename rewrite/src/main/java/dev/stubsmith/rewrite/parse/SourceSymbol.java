package dev.stubsmith.rewrite.parse;

import dev.stubsmith.sources.SourceFile;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/**
 * A javac element for a class or member, with its file and source range.
 *
 * @param from where its text starts, or that of the member before it ends
 * @param to where its text ends; not after {@code from} if it is implicit
 * @param owner the class that declares it; null for a class
 */
public record SourceSymbol(
    SourceFile file, Element element, int from, int to, @Nullable SourceSymbol owner) {}
