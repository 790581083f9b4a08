package dev.stubsmith.core.review;

import dev.stubsmith.common.BugException;
import dev.stubsmith.common.Resources;
import dev.stubsmith.core.Workspace;
import dev.stubsmith.core.report.Json;
import dev.stubsmith.core.verify.Verification;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The output of {@code verify --html}: one file with its style, its script and its data. The script
 * builds the page from the data through the DOM alone, so that the user's text is never parsed as
 * markup, and a content security policy allows nothing but that style and that script.
 */
public final class ReviewPage {
  private static final List<String> SCRIPTS = List.of("model.js", "code.js", "lists.js", "page.js");

  private ReviewPage() {}

  public static String of(Workspace workspace, Verification verification) {
    workspace.progress().step("writing the review page");
    String style = resource("review.css");
    String script = SCRIPTS.stream().map(ReviewPage::resource).collect(Collectors.joining("\n"));
    // In JSON, '<' occurs only within strings, where an escape means the same.
    String data =
        Json.printOnOneLine(new ReviewData(workspace, verification).toJson())
            .replace("<", "\\u003c");
    Map<String, String> parts =
        Map.of(
            "style",
            style,
            "styleHash",
            hash(style),
            "script",
            script,
            "scriptHash",
            hash(script),
            "data",
            data);
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(resource("review.html"))
        .replaceAll(
            slot -> Matcher.quoteReplacement(Objects.requireNonNull(parts.get(slot.group(1)))));
  }

  /** With the line ends that a browser has when it takes the hash. */
  private static String resource(String name) {
    return new String(Resources.read(ReviewPage.class, name), StandardCharsets.UTF_8)
        .replace("\r\n", "\n");
  }

  private static String hash(String text) {
    try {
      return "sha256-"
          + Base64.getEncoder()
              .encodeToString(
                  MessageDigest.getInstance("SHA-256")
                      .digest(text.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new BugException("the page's policy", e);
    }
  }
}
