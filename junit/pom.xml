<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.inodium</groupId>
    <artifactId>inodium-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>inodium-junit</artifactId>
  <name>Inodium junit</name>
  <description>The JUnit Jupiter extension, and helpers for trees of files.</description>

  <dependencies>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-nio</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-agent</artifactId>
    </dependency>
    <!-- Before it is packaged, the agent has no copy of its own. -->
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- Provided, so that the user's version decides. -->
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-test-support</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mockito</groupId>
      <artifactId>mockito-junit-jupiter</artifactId>
      <version>5.24.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
