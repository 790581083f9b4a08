package dev.stubsmith.infer.solver;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;

/** Ranks strongly connected components by Tarjan's algorithm, on a stack of its own. */
final class TarjanScc<K, V> {
  private final Deque<SolverNode<K, V>> path = new ArrayDeque<>();
  private final Deque<SolverNode<K, V>> open = new ArrayDeque<>();
  private int visited;

  private TarjanScc() {}

  /** Gives each variable a level above all that it depends on outside its own component. */
  static <K, V> void assign(Collection<SolverNode<K, V>> graph) {
    graph.forEach(node -> node.order = 0);
    TarjanScc<K, V> levels = new TarjanScc<>();
    for (SolverNode<K, V> node : graph) {
      if (node.order == 0) {
        levels.search(node);
      }
    }
  }

  private void search(SolverNode<K, V> start) {
    enter(start);
    while (!path.isEmpty()) {
      SolverNode<K, V> node = path.element();
      if (node.nextDependency < node.dependencies.size()) {
        SolverNode<K, V> next = node.dependencies.get(node.nextDependency++);
        if (next.order == 0) {
          enter(next);
        } else if (next.onStack) {
          node.lowLink = Math.min(node.lowLink, next.order);
        }
        continue;
      }
      path.pop();
      if (node.lowLink == node.order) {
        closeComponent(node);
      } else {
        SolverNode<K, V> caller = path.element();
        caller.lowLink = Math.min(caller.lowLink, node.lowLink);
      }
    }
  }

  private void enter(SolverNode<K, V> node) {
    node.order = ++visited;
    node.lowLink = node.order;
    node.nextDependency = 0;
    node.onStack = true;
    path.push(node);
    open.push(node);
  }

  private void closeComponent(SolverNode<K, V> root) {
    List<SolverNode<K, V>> members = new ArrayList<>();
    int level = 1;
    while (!open.isEmpty() && open.element().order >= root.order) {
      SolverNode<K, V> member = open.pop();
      members.add(member);
      for (SolverNode<K, V> dependency : member.dependencies) {
        level = dependency.onStack ? level : Math.max(level, dependency.level + 1);
      }
    }
    for (SolverNode<K, V> member : members) {
      member.onStack = false;
      member.level = level;
    }
  }
}
