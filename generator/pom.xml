<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.inodium</groupId>
    <artifactId>inodium-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>inodium-generator</artifactId>
  <name>Inodium generator</name>
  <description>The generator of scripts and their shrinking, which the fuzzer and the jqwik support share.</description>

  <dependencies>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-kernel</artifactId>
    </dependency>
  </dependencies>
</project>
