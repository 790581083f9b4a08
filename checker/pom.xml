<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.stubsmith</groupId>
    <artifactId>stubsmith-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>stubsmith-checker</artifactId>
  <name>${project.artifactId}</name>
  <description>Checkers that honour Stubsmith's annotations; runs checkers and whole-program inference.</description>

  <dependencies>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-qual</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-sources</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-stubs</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-contracts</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-linear</artifactId>
    </dependency>
    <dependency>
      <groupId>org.checkerframework</groupId>
      <artifactId>checker</artifactId>
    </dependency>
    <dependency>
      <groupId>org.checkerframework</groupId>
      <artifactId>checker-qual</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-testing</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Lombok is the input of a test. As a dependency, it would run on the tests themselves. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>generate-test-resources</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifact>org.projectlombok:lombok:1.18.42</artifact>
              <outputDirectory>${project.build.directory}</outputDirectory>
              <stripVersion>true</stripVersion>
              <skip>${maven.test.skip}</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <lombok.jar>${project.build.directory}/lombok.jar</lombok.jar>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
