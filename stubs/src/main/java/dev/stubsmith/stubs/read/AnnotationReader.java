package dev.stubsmith.stubs.read;

import com.github.javaparser.ast.expr.AnnotationExpr;
import com.github.javaparser.ast.expr.ArrayInitializerExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.BooleanLiteralExpr;
import com.github.javaparser.ast.expr.CharLiteralExpr;
import com.github.javaparser.ast.expr.ClassExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.expr.LongLiteralExpr;
import com.github.javaparser.ast.expr.MemberValuePair;
import com.github.javaparser.ast.expr.NormalAnnotationExpr;
import com.github.javaparser.ast.expr.SingleMemberAnnotationExpr;
import com.github.javaparser.ast.expr.StringLiteralExpr;
import com.github.javaparser.ast.expr.TextBlockLiteralExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import dev.stubsmith.common.InputException;
import dev.stubsmith.common.JavaText;
import dev.stubsmith.stubs.claim.Annotation;
import dev.stubsmith.stubs.claim.Value;
import dev.stubsmith.stubs.claim.Value.IntegerValue;
import dev.stubsmith.stubs.claim.Value.StringValue;
import dev.stubsmith.stubs.model.AnnotationTypes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Converts JavaParser's annotations of one stub file to the model, recording their spans and
 * warning of those that do not resolve.
 */
final class AnnotationReader {
  private final String fileName;
  private final StubPreprocessor preprocessor;
  private final ImportResolver imports;
  private final AnnotationTypes types;
  private final IdentityHashMap<Object, Span> spans;
  private final Map<String, String> warningsByName = new LinkedHashMap<>();

  AnnotationReader(
      String fileName,
      StubPreprocessor preprocessor,
      ImportResolver imports,
      AnnotationTypes types,
      IdentityHashMap<Object, Span> spans) {
    this.fileName = fileName;
    this.preprocessor = preprocessor;
    this.imports = imports;
    this.types = types;
    this.spans = spans;
  }

  /** The annotations that a checker would see; the others are left out with a warning. */
  List<Annotation> read(List<AnnotationExpr> written) {
    List<Annotation> annotations = new ArrayList<>();
    for (AnnotationExpr expression : written) {
      String name = JavaText.unescaped(expression.getNameAsString());
      Optional<String> type = imports.annotation(name);
      Span span = preprocessor.span(expression);
      if (type.isEmpty()) {
        warn(name, span, "has no import that can be resolved");
      } else if (AnnotationTypes.isInBundledPackage(type.get()) && !types.exists(type.get())) {
        warn(name, span, "names " + type.get() + ", which does not exist");
      } else {
        Annotation annotation = new Annotation(type.get(), values(expression, span));
        spans.put(annotation, span);
        annotations.add(annotation);
      }
    }
    return annotations;
  }

  /** One warning for each name. */
  Collection<String> warnings() {
    return warningsByName.values();
  }

  private void warn(String name, Span span, String problem) {
    warningsByName.putIfAbsent(
        name,
        fileName + ":" + span.line() + ": @" + name + " " + problem + ", so checkers ignore it");
  }

  private Map<String, Value> values(AnnotationExpr annotation, Span span) {
    Map<String, Value> values = new LinkedHashMap<>();
    try {
      if (annotation instanceof SingleMemberAnnotationExpr single) {
        values.put("value", value(single.getMemberValue()));
      } else if (annotation instanceof NormalAnnotationExpr normal) {
        for (MemberValuePair pair : normal.getPairs()) {
          values.put(JavaText.unescaped(pair.getNameAsString()), value(pair.getValue()));
        }
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(
          fileName + ":" + span.line() + ": malformed or out-of-range literal in " + annotation, e);
    }
    return values;
  }

  private Value value(Expression expression) {
    if (expression instanceof ArrayInitializerExpr array) {
      return new Value.ArrayValue(array.getValues().stream().map(this::value).toList());
    } else if (expression instanceof StringLiteralExpr string) {
      return new StringValue(string.asString());
    } else if (expression instanceof TextBlockLiteralExpr block) {
      return new StringValue(block.asString());
    } else if (expression instanceof BooleanLiteralExpr bool) {
      return new Value.BooleanValue(bool.getValue());
    } else if (expression instanceof CharLiteralExpr character) {
      return new IntegerValue(character.asChar());
    } else if (expression instanceof IntegerLiteralExpr number) {
      return new IntegerValue(number.asNumber().longValue());
    } else if (expression instanceof LongLiteralExpr number) {
      return new IntegerValue(number.asNumber().longValue());
    } else if (expression instanceof ClassExpr literal) {
      return new Value.ClassLiteral(
          imports.classLiteral(JavaText.unescaped(literal.getTypeAsString())));
    } else if (expression.isNameExpr() || expression.isFieldAccessExpr()) {
      return new Value.Expression(imports.expand(expression.toString()));
    } else if (expression instanceof UnaryExpr unary
        && unary.getOperator() == UnaryExpr.Operator.MINUS
        && value(unary.getExpression()) instanceof IntegerValue integer) {
      return new IntegerValue(-integer.number());
    } else if (expression instanceof BinaryExpr sum
        && sum.getOperator() == BinaryExpr.Operator.PLUS
        && value(sum.getLeft()) instanceof StringValue left
        && value(sum.getRight()) instanceof StringValue right) {
      return new StringValue(left.text() + right.text());
    }
    return new Value.Expression(expression.toString());
  }
}
