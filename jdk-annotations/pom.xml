<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- A module of the main build only with -Ppacks, since it is slow. It has no parent, so that the
       packs can be installed or deployed by themselves, under the JDK's licence. -->
  <groupId>dev.stubsmith</groupId>
  <artifactId>stubsmith-jdk-annotations</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <name>${project.artifactId}</name>
  <description>Stub packs for the JDK that runs Maven, one for each dialect.</description>

  <licenses>
    <license>
      <name>GPL-2.0-only WITH Classpath-exception-2.0</name>
      <url>https://openjdk.org/legal/gplv2+ce.html</url>
    </license>
  </licenses>

  <properties>
    <!-- The JDK module to build the packs for. -->
    <pack.module>java.base</pack.module>
    <pack.classifier>${pack.module}-jdk${java.specification.version}</pack.classifier>
    <pack.file>${project.build.directory}/${project.build.finalName}-${pack.classifier}</pack.file>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <configuration>
          <!-- The launcher builds Stubsmith if need be, so nothing has to be installed first. -->
          <executable>${project.basedir}/../scripts/stubsmith</executable>
          <environmentVariables>
            <JAVA_HOME>${java.home}</JAVA_HOME>
          </environmentVariables>
        </configuration>
        <executions>
          <execution>
            <id>native</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <arguments>
                <argument>jdk</argument>
                <argument>--modules=${pack.module}</argument>
                <argument>--dialect=native</argument>
                <argument>--output=${pack.file}-native.jar</argument>
              </arguments>
            </configuration>
          </execution>
          <execution>
            <id>stock</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <arguments>
                <argument>jdk</argument>
                <argument>--modules=${pack.module}</argument>
                <argument>--dialect=stock</argument>
                <argument>--output=${pack.file}-stock.jar</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>attach-artifact</goal>
            </goals>
            <configuration>
              <artifacts>
                <artifact>
                  <file>${pack.file}-native.jar</file>
                  <classifier>${pack.classifier}-native</classifier>
                </artifact>
                <artifact>
                  <file>${pack.file}-stock.jar</file>
                  <classifier>${pack.classifier}-stock</classifier>
                </artifact>
              </artifacts>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-clean-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-install-plugin</artifactId>
        <version>3.2.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-deploy-plugin</artifactId>
        <version>3.2.0</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Within the main build, the command is built first. -->
    <profile>
      <id>packs</id>
      <dependencies>
        <dependency>
          <groupId>dev.stubsmith</groupId>
          <artifactId>stubsmith-cli</artifactId>
          <version>${project.version}</version>
          <scope>provided</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
