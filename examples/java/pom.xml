<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.turnpike</groupId>
    <artifactId>turnpike</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>turnpike-examples</artifactId>
  <description>Turnpike as a library, and a gRPC client</description>

  <dependencies>
    <dependency>
      <groupId>dev.turnpike</groupId>
      <artifactId>turnpike-solver</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.turnpike</groupId>
      <artifactId>turnpike-proto</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.grpc</groupId>
      <artifactId>grpc-netty-shaded</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
