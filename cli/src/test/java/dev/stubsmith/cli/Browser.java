package dev.stubsmith.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium, as found on the path. Nothing is downloaded. */
final class Browser {
  private Browser() {}

  /** Skips the test if there is no browser; fails it if {@code -Dbrowser.required} is given. */
  static ChromeDriver start(Path profile) {
    Optional<File> browser = find("chromium").or(() -> find("chromium-browser"));
    Optional<File> driver = find("chromedriver");
    boolean found = browser.isPresent() && driver.isPresent();
    assertThat(found || !Boolean.getBoolean("browser.required"))
        .as("chromium and chromedriver are on the path")
        .isTrue();
    assumeTrue(found, "chromium or chromedriver is not on the path");

    ChromeOptions options = new ChromeOptions().setBinary(browser.orElseThrow());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--window-size=1280,1400",
        "--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(driver.orElseThrow()).build(),
        options);
  }

  private static Optional<File> find(String command) {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
        .map(folder -> Path.of(folder, command))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }
}
