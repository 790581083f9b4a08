<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>shop</groupId>
    <artifactId>all</artifactId>
    <version>1-SNAPSHOT</version>
  </parent>
  <artifactId>app</artifactId>

  <dependencies>
    <dependency>
      <groupId>shop</groupId>
      <artifactId>lib</artifactId>
      <version>1-SNAPSHOT</version>
    </dependency>
  </dependencies>
</project>
