<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.inodium</groupId>
    <artifactId>inodium-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>inodium-kernel</artifactId>
  <name>Inodium kernel</name>
  <description>The in-memory kernel.</description>

  <properties>
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-vfs-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jetbrains.lincheck</groupId>
      <artifactId>lincheck</artifactId>
      <version>3.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
