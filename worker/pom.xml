<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.turnpike</groupId>
    <artifactId>turnpike</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>turnpike-worker</artifactId>
  <description>Runs tasks and keeps nothing</description>

  <dependencies>
    <dependency>
      <groupId>dev.turnpike</groupId>
      <artifactId>turnpike-common</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
