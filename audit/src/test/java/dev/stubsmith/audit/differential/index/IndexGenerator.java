package dev.stubsmith.audit.differential.index;

import dev.stubsmith.audit.differential.ExceptionOracle;
import dev.stubsmith.audit.differential.GeneratedSource;
import dev.stubsmith.audit.differential.Oracle;
import dev.stubsmith.audit.differential.SourceGenerator;
import java.util.random.RandomGenerator;

/** Generates programs that index arrays and strings; see {@link IndexProgram}. */
public final class IndexGenerator implements SourceGenerator {
  /** For the differential test, which makes generators by reflection. */
  public IndexGenerator() {}

  @Override
  public GeneratedSource generate(RandomGenerator random) {
    return new GeneratedSource(new IndexProgram(random).text());
  }

  @Override
  public Oracle oracle() {
    return ExceptionOracle.INDEX;
  }
}
