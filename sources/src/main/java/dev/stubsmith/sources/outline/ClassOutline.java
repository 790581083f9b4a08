package dev.stubsmith.sources.outline;

import java.util.List;
import java.util.Set;

/**
 * A class as other files see it: its declarations without their bodies.
 *
 * @param path its package, the classes around it and its own name, joined by dots
 * @param outer the simple name of the class around it; empty at the top level
 * @param supertypes the simple names of those that it lists
 * @param header all that goes with the class itself, such as its annotations
 */
public record ClassOutline(
    String path,
    String outer,
    Set<String> supertypes,
    DeclarationOutline header,
    List<DeclarationOutline> members) {
  public String name() {
    return header.name();
  }
}
