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

  <artifactId>stubsmith-contracts</artifactId>
  <name>${project.artifactId}</name>
  <description>The trusted contracts: ours, and an index of the annotated JDK.</description>

  <dependencies>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-stubs</artifactId>
    </dependency>
    <!-- Read as data, at build time only. -->
    <dependency>
      <groupId>org.checkerframework</groupId>
      <artifactId>checker</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>index</id>
            <phase>process-classes</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dev.stubsmith.contracts.build.IndexBuilder</mainClass>
              <classpathScope>compile</classpathScope>
              <arguments>
                <argument>${project.basedir}/src/main/astub</argument>
                <argument>${project.build.outputDirectory}</argument>
                <argument>${project.build.directory}/index-cache</argument>
                <!-- The sources whose change makes the cached index stale. -->
                <argument>${project.build.sourceDirectory}</argument>
                <argument>${project.basedir}/../stubs/src/main/java/dev/stubsmith/stubs/read</argument>
                <argument>${project.basedir}/../stubs/src/main/java/dev/stubsmith/stubs/model</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
