package dev.stubsmith.gradle;

import java.io.File;
import org.gradle.api.model.ObjectFactory;
import org.gradle.api.provider.ListProperty;
import org.gradle.api.provider.Property;

/**
 * The {@code stubsmith} block. Each setting is also a project property, such as {@code
 * -Pstubsmith.failOn=any}.
 */
public class StubsmithExtension {
  private final Property<File> stubs;
  private final Property<String> dialect;
  private final Property<String> world;
  private final Property<Integer> maxFields;
  private final ListProperty<String> checkers;
  private final ListProperty<String> forCheckers;
  private final ListProperty<String> kinds;
  private final ListProperty<String> includes;
  private final ListProperty<String> excludes;
  private final ListProperty<File> trust;
  private final Property<String> nullable;
  private final Property<String> failOn;
  private final Property<File> waivers;
  private final Property<String> format;
  private final Property<File> report;
  private final Property<File> html;
  private final Property<File> javaHome;
  private final ListProperty<String> jvmArgs;

  /** For Gradle, which makes extensions by reflection. */
  public StubsmithExtension(ObjectFactory objects) {
    stubs = objects.property(File.class);
    dialect = objects.property(String.class);
    world = objects.property(String.class);
    maxFields = objects.property(Integer.class);
    // Gradle 4 starts a number at 0, not unset.
    maxFields.set((Integer) null);
    checkers = objects.listProperty(String.class);
    forCheckers = objects.listProperty(String.class);
    kinds = objects.listProperty(String.class);
    includes = objects.listProperty(String.class);
    excludes = objects.listProperty(String.class);
    trust = objects.listProperty(File.class);
    nullable = objects.property(String.class);
    failOn = objects.property(String.class);
    waivers = objects.property(File.class);
    format = objects.property(String.class);
    report = objects.property(File.class);
    html = objects.property(File.class);
    javaHome = objects.property(File.class);
    jvmArgs = objects.listProperty(String.class);
  }

  /**
   * Where {@code stubsmithInfer} writes and {@code stubsmithCheck} reads; {@code stubsmith-out} by
   * default.
   */
  public Property<File> getStubs() {
    return stubs;
  }

  /** As {@code --dialect}. */
  public Property<String> getDialect() {
    return dialect;
  }

  /** As {@code --world}. */
  public Property<String> getWorld() {
    return world;
  }

  /** As {@code --max-fields}. */
  public Property<Integer> getMaxFields() {
    return maxFields;
  }

  /**
   * The checkers that {@code stubsmithVerify} runs; by default those of {@link #getForCheckers}.
   */
  public ListProperty<String> getCheckers() {
    return checkers;
  }

  /** As {@code --for}. */
  public ListProperty<String> getForCheckers() {
    return forCheckers;
  }

  /** As {@code --kinds}. */
  public ListProperty<String> getKinds() {
    return kinds;
  }

  /** As {@code --include}. */
  public ListProperty<String> getIncludes() {
    return includes;
  }

  /** As {@code --exclude}. */
  public ListProperty<String> getExcludes() {
    return excludes;
  }

  /** As {@code --trust}. */
  public ListProperty<File> getTrust() {
    return trust;
  }

  /** As {@code --nullable}. */
  public Property<String> getNullable() {
    return nullable;
  }

  /** As {@code --fail-on}. */
  public Property<String> getFailOn() {
    return failOn;
  }

  /** As {@code --waivers}. */
  public Property<File> getWaivers() {
    return waivers;
  }

  /** As {@code --format}. */
  public Property<String> getFormat() {
    return format;
  }

  /** As {@code --report}. */
  public Property<File> getReport() {
    return report;
  }

  /** As {@code --html}. */
  public Property<File> getHtml() {
    return html;
  }

  /** The JDK that runs Stubsmith; by default Gradle's own. */
  public Property<File> getJavaHome() {
    return javaHome;
  }

  /** Further flags for that JVM, such as {@code -Xmx4g}. */
  public ListProperty<String> getJvmArgs() {
    return jvmArgs;
  }
}
