<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.inodium</groupId>
    <artifactId>inodium-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>inodium-shell</artifactId>
  <name>Inodium shell</name>
  <description>The shell, and the pictures of the kernel's tables. Part of the inodium command, and not API.</description>

  <properties>
    <forkCount>2</forkCount>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-conformance-tests</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-reader</artifactId>
      <version>4.6.0</version>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline-terminal-jni</artifactId>
      <version>4.6.0</version>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.inodium</groupId>
      <artifactId>inodium-test-support</artifactId>
    </dependency>
  </dependencies>
</project>
