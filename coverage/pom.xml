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

  <artifactId>stubsmith-coverage</artifactId>
  <packaging>pom</packaging>
  <name>${project.artifactId}</name>
  <description>One report of the coverage of all modules, since most tests of the analyses are in core.</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-common</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-sources</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-stubs</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-contracts</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-linear</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-infer</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-checker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-rewrite</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.stubsmith</groupId>
      <artifactId>stubsmith-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.jacoco</groupId>
        <artifactId>jacoco-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>report</id>
            <phase>verify</phase>
            <goals>
              <goal>report-aggregate</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
