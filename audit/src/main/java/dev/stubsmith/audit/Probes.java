package dev.stubsmith.audit;

import com.google.common.base.Suppliers;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The runtime hooks that instrumented code calls. Bytecode can name no instance, so their state has
 * to be static.
 */
public final class Probes {
  private record MethodEntry(Audit audit, AuditedMethod audited) {}

  private record FieldStore(Audit audit, Supplier<Field> field) {}

  private static final Map<Integer, Object> REGISTERED = new ConcurrentHashMap<>();
  private static final AtomicInteger NEXT_ID = new AtomicInteger();

  private Probes() {}

  static int idOf(Audit audit) {
    return register(audit);
  }

  static int idOf(Audit audit, AuditedMethod audited) {
    return register(new MethodEntry(audit, audited));
  }

  static int idOf(Audit audit, ClassLoader loader, String owner, String name) {
    Supplier<Field> field =
        Suppliers.memoize(
            () -> ClassReflection.field(ClassReflection.load(owner, loader), name).orElseThrow());
    return register(new FieldStore(audit, field));
  }

  private static int register(Object value) {
    int id = NEXT_ID.getAndIncrement();
    REGISTERED.put(id, value);
    return id;
  }

  private static <T> T get(int id, Class<T> type) {
    return type.cast(Objects.requireNonNull(REGISTERED.get(id)));
  }

  /** At a method's first instruction. A constructor has no receiver yet. */
  public static CallRecord begin(@Nullable Object receiver, @Nullable Object[] arguments, int id) {
    MethodEntry entry = get(id, MethodEntry.class);
    return entry.audit().begin(entry.audited(), receiver, Arrays.asList(arguments));
  }

  /** An object has been made, or is being stored. */
  public static void see(@Nullable Object value, int id) {
    get(id, Audit.class).see(value);
  }

  /** After a write to a field; the holder is null for a static. */
  public static void wroteField(@Nullable Object holder, int id) {
    FieldStore store = get(id, FieldStore.class);
    store
        .audit()
        .onWrite(
            holder,
            () -> {
              Field field = store.field().get();
              return new ObservedWrite.ToField(
                  field, holder == null ? field.getDeclaringClass() : holder.getClass());
            });
  }

  /** After a write to an array, or a call of one of the JDK's mutators on an object. */
  public static void wroteInto(Object holder, int id) {
    Class<?> type = holder.getClass();
    if (type.isArray()) {
      get(id, Audit.class).onWrite(holder, () -> new ObservedWrite.ToArray(type));
    } else if (type.getName().equals("java.util.Arrays$ArrayList")) {
      get(id, Audit.class).onWrite(holder, () -> new ObservedWrite.ToArray(Object[].class));
    } else if (ClassReflection.isJdk(type)) {
      get(id, Audit.class).onWrite(holder, () -> new ObservedWrite.ToJdkState(type));
    }
  }
}
