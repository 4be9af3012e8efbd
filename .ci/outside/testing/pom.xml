<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>example</groupId>
    <artifactId>outside</artifactId>
    <version>1</version>
  </parent>

  <artifactId>testing</artifactId>

  <dependencies>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-junit</artifactId>
      <version>${inodium.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- Second, where a version that Inodium brought along would win over it. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>${junit.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
